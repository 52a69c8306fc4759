#include "orbit/equations/natural_sizes.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "orbit/mesh/segment.hpp"

namespace graze::orbit {
namespace {

// At no simple fractions of the period, so that no harmonic is zero at all of them.
constexpr std::array kPhases = {0.3, 1.7, 2.9, 4.9};
// The equations are nonlinear where the Jacobian has changed by this share, in its spectral radius.
constexpr double kNonlinear = 0.2;
// A bounded function such as the sine could be stepped over, so its onset is sought first. From
// there the distance is doubled.
constexpr double kOnset = 1e-3;
constexpr int kDoublings = 10;
// The decades that are searched for the onset, their spacing, and the bisections within one.
constexpr int kDecades = 30;
constexpr int kStride = 2;
constexpr int kBisections = 10;
// A system is stiff if the Jacobian's spectral radius is above this.
constexpr double kStiffRadius = 100;
constexpr int kFewStates = 8;

bool lacks_any(const std::vector<double>& sizes) { return std::ranges::count(sizes, 0.0) > 0; }

}  // namespace

NaturalSizes::NaturalSizes(Equations& equations, const std::vector<double>& parameters,
                           std::vector<double> state)
    : equations_(equations),
      parameters_(parameters),
      state_(std::move(state)),
      n_(equations.model_states()) {
  state_.resize(equations.states());
  sample(state_, forcing_, jacobian_);
  radius_ = spectral_radius(jacobian_);
  if (!is_stiff() && n_ <= kFewStates) return;
  mean_ = mean_jacobian(state_);
  compliance_.resize(mean_.size());
  using Map = Eigen::Map<Eigen::MatrixXd>;
  Map(compliance_.data(), n_, n_) =
      (Eigen::MatrixXd::Identity(n_, n_) - Map(mean_.data(), n_, n_)).partialPivLu().inverse();
  response_.resize(n_);
  for (const double phase : kPhases) {
    const Linearised& field = field_at(state_, phase, parameters_);
    std::vector<double> rates(n_);
    for (int r = 0; r < n_; ++r) rates[r] = field.tape.value(field.value(r));
    raise_to_response(rates, response_);
  }
}

bool NaturalSizes::is_stiff() const {
  return radius_ > kStiffRadius || !equations_.model().kindred.empty();
}

NaturalSizes::Matrix NaturalSizes::mean_jacobian(const std::vector<double>& state) const {
  Matrix mean(static_cast<std::size_t>(n_) * n_);
  for (const double phase : kPhases) {
    const Linearised& field = field_at(state, phase, parameters_);
    for (int r = 0; r < n_; ++r) {
      for (int c = 0; c < n_; ++c) {
        const double entry = field.tape.value(field.by_state(r, c));
        if (std::isfinite(entry)) mean[r * n_ + c] += entry / kPhases.size();
      }
    }
  }
  return mean;
}

void NaturalSizes::raise_to_response(const std::vector<double>& drive,
                                     std::vector<double>& sizes) const {
  for (int r = 0; r < n_; ++r) {
    const double sum = std::inner_product(drive.begin(), drive.end(), &compliance_[r * n_], 0.0);
    if (std::isfinite(sum)) sizes[r] = std::max(sizes[r], std::abs(sum));
  }
}

// By the spectral radius of the compliance times the Jacobian's change, which has few columns.
bool NaturalSizes::changes_response_at(const std::vector<double>& state, double share) const {
  const Matrix moved = mean_jacobian(state);
  Matrix loop(moved.size());
  bool changed = false;
  for (int c = 0; c < n_; ++c) {
    std::vector<double> change(n_);
    for (int r = 0; r < n_; ++r) change[r] = moved[r * n_ + c] - mean_[r * n_ + c];
    if (std::ranges::count(change, 0.0) == n_) continue;
    changed = true;
    std::vector<double> column(n_);
    raise_to_response(change, column);
    for (int r = 0; r < n_; ++r) loop[r * n_ + c] = column[r];
  }
  return changed && !(spectral_radius(loop) <= share);
}

Linearised& NaturalSizes::field_at(const std::vector<double>& state, double phase,
                                   const std::vector<double>& parameters) const {
  equations_.field().tape.run(
      node_at(state, phase, equations_.sides_at(state, phase, parameters), parameters));
  return equations_.field();
}

std::vector<double> NaturalSizes::driven_by(int parameter, double change) const {
  constexpr double kShare = 1e-6;  // Of the change, for a difference quotient.
  std::vector<double> moved = parameters_;
  moved[parameter] += kShare * change;
  std::vector<double> sizes(n_);
  std::vector<double> drive(n_);
  for (const double phase : kPhases) {
    const Linearised& field = field_at(state_, phase, parameters_);
    for (int r = 0; r < n_; ++r) drive[r] = field.tape.value(field.value(r));
    const Linearised& changed = field_at(state_, phase, moved);
    for (int r = 0; r < n_; ++r) {
      drive[r] = (changed.tape.value(changed.value(r)) - drive[r]) / kShare;
      if (std::isfinite(drive[r]) && compliance_.empty())
        sizes[r] = std::max(sizes[r], std::abs(drive[r]) / std::max(1.0, radius_));
    }
    if (!compliance_.empty()) raise_to_response(drive, sizes);
  }
  return sizes;
}

void NaturalSizes::sample(const std::vector<double>& state, std::vector<double>& rates,
                          Matrix& jacobian) const {
  rates.assign(n_, 0);
  jacobian.assign(static_cast<std::size_t>(n_) * n_, 0);
  for (const double phase : kPhases) {
    const Linearised& field = field_at(state, phase, parameters_);
    const auto raise = [&](double& size, int output) {
      if (std::isfinite(field.tape.value(output)))
        size = std::max(size, std::abs(field.tape.value(output)));
    };
    for (int r = 0; r < n_; ++r) {
      raise(rates[r], field.value(r));
      for (int c = 0; c < n_; ++c) raise(jacobian[r * n_ + c], field.by_state(r, c));
    }
  }
}

// The power method on I + matrix, which converges even where the matrix only swaps two states.
double NaturalSizes::spectral_radius(const Matrix& matrix) const {
  constexpr int kIterations = 12;
  std::vector<double> from(n_, 1.0);
  std::vector<double> to(n_);
  std::array<double, 2> growth{};
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    for (int r = 0; r < n_; ++r) {
      to[r] = from[r];
      for (int c = 0; c < n_; ++c) to[r] += matrix[r * n_ + c] * from[c];
    }
    growth = {growth[1], std::ranges::max(to)};
    for (int r = 0; r < n_; ++r) from[r] = to[r] / growth[1];
  }
  return std::sqrt(growth[0] * growth[1]) - 1;
}

// A state that is fast beside the forcing follows its drive, rather than summing it over a radian.
double NaturalSizes::driven(int state, const std::vector<double>& sizes) const {
  double drive = 0;
  for (int c = 0; c < n_; ++c) drive += c == state ? 0 : jacobian_[state * n_ + c] * sizes[c];
  return drive / std::max(1.0, radius_);
}

// To the states that those with sizes drive, and then to those that drive them.
void NaturalSizes::spread(std::vector<double>& sizes) const {
  // In a stiff or large system, first in the proportions of its response.
  double least = model::kInfinity;
  for (int c = 0; c < std::ssize(response_); ++c) {
    if (sizes[c] > 0) least = std::min(least, sizes[c] / response_[c]);
  }
  for (int c = 0; c < n_ && std::isfinite(least); ++c) {
    if (sizes[c] == 0) sizes[c] = least * response_[c];
  }
  for (int pass = 0; pass < 2 * n_ && lacks_any(sizes); ++pass) {
    for (int c = 0; c < n_; ++c) {
      if (sizes[c] == 0) sizes[c] = driven(c, sizes);
      for (int r = 0; r < n_ && sizes[c] == 0 && pass >= n_; ++r) {
        if (jacobian_[r * n_ + c] > 0)
          sizes[c] = sizes[r] * std::max(1.0, radius_) / jacobian_[r * n_ + c];
      }
    }
  }
}

bool NaturalSizes::is_nonlinear_at(int state, double distance, double share) const {
  std::vector<double> moved = state_;
  std::vector<double> rates;
  Matrix changed;
  for (const double sense : {1, -1}) {
    moved[state] = state_[state] + sense * distance;
    if (!compliance_.empty()) {
      if (changes_response_at(moved, share)) return true;
      continue;
    }
    sample(moved, rates, changed);
    for (std::size_t k = 0; k < changed.size(); ++k)
      changed[k] = jacobian_[k] + std::abs(changed[k] - jacobian_[k]);
    if (!(spectral_radius(changed) <= radius_ + share * std::max(1.0, radius_))) return true;
  }
  return false;
}

// No Jacobian shows a barrier.
void NaturalSizes::include_barriers(std::vector<double>& sizes) const {
  for (int k = 0; k < equations_.surfaces(); ++k) {
    if (!equations_.model().switches[k].is_barrier()) continue;
    Linearised& level = equations_.gauge(Gauge::level, k);
    const double gap = level.at(node_at(state_, kPhases[0], {}, parameters_));
    for (int c = 0; c < n_; ++c) {
      const double distance = std::abs(gap / level.tape.value(level.by_state(0, c)));
      if (std::isnormal(distance) && (sizes[c] == 0 || distance < sizes[c])) sizes[c] = distance;
    }
  }
}

std::vector<double> NaturalSizes::nonlinear() const {
  std::vector<double> sizes(n_);
  for (int c = 0; c < n_; ++c) {
    if (equations_.is_linear_in(c)) continue;
    double decade = -kDecades;
    while (decade <= kDecades && !is_nonlinear_at(c, std::pow(10, decade), kOnset))
      decade += kStride;
    if (decade == -kDecades || decade > kDecades) continue;
    for (int k = 1; k <= kBisections; ++k) {
      const double lower = decade - std::ldexp(kStride, -k);
      if (is_nonlinear_at(c, std::pow(10, lower), kOnset)) decade = lower;
    }
    sizes[c] = std::pow(10, decade);
    for (int k = 0; k <= kDoublings; ++k) {
      if (!is_nonlinear_at(c, std::ldexp(sizes[c], k), kNonlinear)) continue;
      sizes[c] = std::ldexp(sizes[c], k);
      break;
    }
  }
  include_barriers(sizes);
  spread(sizes);
  return sizes;
}

void NaturalSizes::complete(std::vector<double>& sizes) const {
  const std::vector<double> given = sizes;
  for (int c = 0; c < n_; ++c) {
    if (given[c] != 0) continue;
    sizes[c] = std::max(!compliance_.empty() ? response_[c] : forcing_[c] / std::max(1.0, radius_),
                        driven(c, given));
  }
  spread(sizes);
  if (!lacks_any(sizes)) return;
  const std::vector<double> own = nonlinear();
  for (int c = 0; c < n_; ++c) {
    if (sizes[c] == 0) sizes[c] = own[c] > 0 ? own[c] : 1;
  }
}

}  // namespace graze::orbit
