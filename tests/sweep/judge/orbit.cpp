#include "orbit.hpp"

#include <algorithm>

#include "contact_flow.hpp"

namespace judge {
namespace {

// The eigenvalues of a product too large to be formed without losing its small ones. The block
// cyclic matrix of m factors has all their m-th roots, and one sector holds one root of each.
Multipliers cyclic_eigenvalues(const std::vector<Matrix>& factors) {
  const int m = static_cast<int>(factors.size()), n = static_cast<int>(factors[0].rows());
  Matrix cyclic = Matrix::Zero(m * n, m * n);
  for (int i = 0; i < m; ++i) cyclic.block((i + 1) % m * n, i * n, n, n) = factors[i];
  Multipliers values;
  for (const auto root : eigenvalues(cyclic)) {
    // The sector is turned a little, so that no negative multiplier has roots on its edges.
    if (std::abs(m * std::arg(root) - 0.123) < std::numbers::pi)
      values.push_back(std::pow(root, m));
  }
  return std::ssize(values) == n ? values : Multipliers{};
}

void drop_neutral(Multipliers& multipliers, int count) {
  for (; count > 0 && !multipliers.empty(); --count) {
    const auto nearest =
        std::ranges::min_element(multipliers, {}, [](auto mu) { return std::abs(mu - 1.0); });
    if (std::abs(*nearest - 1.0) > 1e-6) return;
    multipliers.erase(nearest);
    multipliers.emplace_back(0);
  }
}

}  // namespace

std::optional<Examination> examine(const Orbit& orbit, double tolerance, bool with_half) {
  const int states = orbit.model.states;
  Examination seen{0, INFINITY, 0, {}};
  Matrix monodromy = Matrix::Identity(states, states);
  Matrix half;
  std::vector<Matrix> transitions;
  for (int node = 0; node < orbit.count(); ++node) {
    const auto flight = orbit.fly_from(node, kDrive, tolerance);
    if (!flight) return std::nullopt;
    const Matrix& transition = transitions.emplace_back(flight->derivative.leftCols(states));
    seen.rounding += 1e-13 * transition.norm();
    const double miss = (flight->end - orbit.nodes.col((node + 1) % orbit.count())).norm();
    seen.mismatch = std::max(seen.mismatch, miss / orbit.size() / std::max(1.0, transition.norm()));
    seen.graze = std::min(seen.graze, flight->graze / orbit.size());
    seen.events.add(flight->events);
    monodromy = transition * monodromy;
    if (2 * (node + 1) == orbit.count()) half = -monodromy;
  }
  if (with_half) seen.of_half = eigenvalues(half);
  seen.multipliers =
      monodromy.norm() < 1e6 ? eigenvalues(monodromy) : cyclic_eigenvalues(transitions);
  // An error of 1e-8 in a position adds or removes an impact whose speed is the root of that.
  if (orbit.model.has_walls() && seen.graze < 1e-8)
    seen.mismatch = std::max(seen.mismatch - 3e-4, 0.0);
  seen.events.stick /= orbit.size();
  drop_neutral(seen.multipliers, free_offsets(orbit.model, seen.events));
  return seen.multipliers.empty() ? std::nullopt : std::optional(seen);
}

CloseLook::CloseLook(const Orbit& orbit) {
  const auto own = examine(orbit, 1e-12);
  if (!own) return;
  examinations_.push_back(*own);
  const double error = std::max(2e-7, 3 * own->mismatch);
  for (const double sign : {1, -1}) {
    // Scaling deepens every contact. Shifting deepens those on one side, and breaks a symmetry.
    Orbit scaled = orbit, shifted = orbit;
    scaled.nodes *= 1 + sign * error;
    shifted.nodes.row(0).array() += sign * error * orbit.size();
    for (const Orbit& disturbed : {scaled, shifted}) {
      const auto seen = examine(disturbed, 1e-10);
      if (!seen) {
        examinations_.clear();
        return;
      }
      examinations_.push_back(*seen);
    }
  }
}

Estimate CloseLook::estimate(const std::function<double(const Examination&)>& property) const {
  if (examinations_.empty()) return {};
  Estimate result{property(examinations_[0]), 0};
  for (const Examination& other : examinations_) {
    result.error = std::max(result.error, 3 * std::abs(property(other) - result.value));
  }
  result.error += 1e-7 + examinations_[0].rounding;
  return result;
}

std::vector<Matrix> images(const Orbit& orbit, bool mirrored) {
  std::vector<Matrix> all;
  const int half_period = orbit.count() / orbit.periods / 2;
  for (int halves = 0; halves < 2 * orbit.periods; halves += mirrored ? 1 : 2) {
    Matrix shifted = orbit.nodes;
    for (int node = 0; node < orbit.count(); ++node) {
      shifted.col(node) = orbit.nodes.col((node + halves * half_period) % orbit.count());
    }
    if (halves % 2 == 0) all.push_back(shifted);
    if (mirrored && (halves % 2 == 1) != orbit.model.odd()) all.emplace_back(-shifted);
  }
  return all;
}

bool by_chord(const Matrix& nodes, double value, const Orbit& from, const Orbit& to,
              Parameter parameter, double window_width) {
  // graze's tangent turns by at most 0.45 rad in a step, so its curve stays within 0.06 of the
  // chord's length. The rest is for the difference between its measure of length and this one.
  constexpr double kBulge = 0.25, kSlack = 1e-4;
  const int count = std::max(from.count(), static_cast<int>(nodes.cols()));
  const double weight = 1 / (std::pow(std::max(from.size(), to.size()), 2) * count);
  const double run = (to.model.value[parameter] - from.model.value[parameter]) / window_width;
  const double off = (value - from.model.value[parameter]) / window_width;
  double chord2 = run * run, offset2 = off * off, product = run * off;
  for (int node = 0; node < count; ++node) {
    for (int i = 0; i < nodes.rows(); ++i) {
      const double origin = from.nodes(i, node % from.count());
      const double chord = to.nodes(i, node % to.count()) - origin;
      const double offset = nodes(i, node % nodes.cols()) - origin;
      chord2 += weight * chord * chord;
      offset2 += weight * offset * offset;
      product += weight * chord * offset;
    }
  }
  const double along = chord2 > 0 ? std::clamp(product / chord2, 0.0, 1.0) : 0;
  const double distance2 = offset2 - 2 * along * product + along * along * chord2;
  return distance2 <= std::pow(kBulge * std::sqrt(chord2) + kSlack, 2);
}

}  // namespace judge
