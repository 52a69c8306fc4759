#include "orbit/equations/free_offsets.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <random>

#include "expression/calculus.hpp"

namespace graze::orbit {
namespace {

using model::Expr;
using model::Switch;
using model::VariableKind;

// Those of the `states` whose rates combine to `target`, but for a function of the phase. None if
// there is no such combination. This is tried by least squares, at random points.
std::vector<int> rates_in(const model::Model& model, const Expr& target,
                          const std::vector<int>& states) {
  constexpr double kRounding = 1e-9;
  constexpr int kTries = 8;  // Of parameters, until the equations have values.
  std::vector<Expr> columns = {1};
  for (const int c : states) columns.push_back(model.rates[c]);
  columns.push_back(target);
  columns = model::choose_variant(columns, true);

  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every rank must draw the same
  const auto drawn = [&](std::size_t count, double low) {
    std::vector<double> values(count);
    for (double& value : values)
      value = low + static_cast<double>(random()) / std::minstd_rand::max();
    return values;
  };
  const auto known = std::ssize(columns) - 1;
  Eigen::MatrixXd samples = Eigen::MatrixXd::Constant(2 * known + 6, known + 1, NAN);
  for (int attempt = 0; attempt < kTries && !samples.allFinite(); ++attempt) {
    const std::vector<double> parameters = drawn(model.parameters.size(), 0.5);
    for (Eigen::Index row = 0; row < samples.rows(); ++row) {
      const std::vector<double> x = drawn(model.states.size(), 0);
      const std::vector<double> modes = drawn(model.switches.size(), 0);
      samples.row(row) = Eigen::RowVectorXd::Map(
          model::evaluate(columns, {x, parameters, 0.7, modes}).data(), known + 1);
    }
  }
  for (Eigen::Index k = 0; k <= known; ++k) samples.col(k).normalize();
  const Eigen::VectorXd weights =
      samples.leftCols(known).colPivHouseholderQr().solve(samples.col(known));
  std::vector<int> found;
  if (!((samples.leftCols(known) * weights - samples.col(known)).norm() < kRounding)) return found;
  for (int k = 1; k < known; ++k) {
    if (std::abs(weights[k]) > kRounding) found.push_back(states[k - 1]);
  }
  return found;
}

// Those whose rates no limit changes, nor this surface.
std::vector<int> unhindered_states(const model::Model& model, int surface) {
  std::vector<int> states;
  for (int c = 0; c < std::ssize(model.states); ++c) {
    const bool limited = std::ranges::any_of(model.switches, [&](const Switch& each) {
      return each.kind == Switch::Kind::limit && each.state == c;
    });
    if (!limited &&
        std::ranges::count(variables_in(model.rates[c], VariableKind::mode), surface) == 0)
      states.push_back(c);
  }
  return states;
}

}  // namespace

bool FreeOffset::is_free_in(const Mesh& mesh) const {
  if (bounds[0].gauge == Gauge::reaction)
    return Mode(mesh.lasting_holds()).is_on(bounds[0].surface);
  const Mode met(mesh.holds());
  return !met.is_on(bounds[0].surface) && !met.is_on(bounds[1].surface);
}

std::vector<FreeOffset> find_free_offsets(const model::Model& model) {
  std::vector<FreeOffset> offsets;
  for (int k = 0; k < std::ssize(model.switches); ++k) {
    const Switch& own = model.switches[k];
    if (own.kind == Switch::Kind::switching) {
      std::vector<int> states = rates_in(model, own.surface, unhindered_states(model, k));
      if (!states.empty())
        offsets.push_back({{{{Gauge::reaction, k}, {Gauge::reserve, k}}}, std::move(states)});
    } else if (own.kind == Switch::Kind::limit) {
      const auto other = std::ranges::find_if(offsets, [&](const FreeOffset& known) {
        return known.bounds[0].gauge == Gauge::level && known.states[0] == own.state;
      });
      if (other != offsets.end()) {
        other->bounds[1] = {Gauge::level, k};
      } else if (!rates_in(model, model.rates[own.state], unhindered_states(model, k)).empty()) {
        offsets.push_back({{{{Gauge::level, k}, {Gauge::none, k}}}, {own.state}});
      }
    }
  }
  std::ranges::stable_sort(offsets, {},
                           [](const FreeOffset& offset) { return offset.states.size(); });
  return offsets;
}

}  // namespace graze::orbit
