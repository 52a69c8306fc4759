#include "orbit/equations/equal_parts.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

// The shares to which the orbit's states, the directions along it, and the rates must be alike.
constexpr double kStates = 1e-6;
constexpr double kDirections = 0.1;
constexpr double kRates = 1e-13;

struct Pair {
  int state = 0;
  int model = 0;  // The first state that it is like.
};

class Fields {
 public:
  Fields(std::span<double> values, int size) : values_(values), size_(size) {}
  std::span<double> operator[](int c) const {
    return values_.subspan(static_cast<std::size_t>(c) * size_, size_);
  }

  // In the block of states that starts at `first`. Averaging removes the other part exactly.
  void equalise(const std::vector<Pair>& pairs, int first, int sign) const {
    for (const auto [c, d] : pairs) {
      const std::span<double> a = (*this)[first + c];
      const std::span<double> b = (*this)[first + d];
      for (int k = 0; k < size_; ++k) b[k] = (b[k] + sign * a[k]) / 2;
    }
    for (const auto [c, d] : pairs)
      std::ranges::transform((*this)[first + d], (*this)[first + c].begin(),
                             [&](double x) { return sign * x; });
  }

  // The likeness that all the pairs have.
  [[nodiscard]] int likeness_of(const std::vector<Pair>& pairs, int first) const {
    const auto of = [&](const Pair& pair) {
      return likeness((*this)[first + pair.state], (*this)[first + pair.model], kDirections);
    };
    const int sign = of(pairs[0]);
    return std::ranges::all_of(pairs, [&](const Pair& pair) { return of(pair) == sign; }) ? sign
                                                                                          : 0;
  }

 private:
  std::span<double> values_;
  int size_;
};

bool keeps_equal(Equations& equations, const Orbit& orbit, const std::vector<Pair>& pairs) {
  const int size = field_size(orbit.mesh);
  const model::Buffer phases = node_phases(orbit);
  ModeFields modes;
  model::Tape& rates = equations.rates();
  run_on_nodes(rates, equations, orbit, phases, modes);
  std::vector<double> a(size);
  std::vector<double> b(size);
  return std::ranges::all_of(pairs, [&](const Pair& pair) {
    for (int node = 0; node < size; ++node) {
      a[node] = rates.column(pair.state).at(node);
      b[node] = rates.column(pair.model).at(node);
    }
    return likeness(a, b, kRates) == 1;
  });
}

}  // namespace

int likeness(std::span<const double> a, std::span<const double> b, double share) {
  double size = 0;
  double difference = 0;
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    size += std::abs(a[k]);
    difference += std::abs(a[k] - b[k]);
    sum += std::abs(a[k] + b[k]);
  }
  if (difference < share * size) return 1;
  return sum < share * size ? -1 : 0;
}

void keep_in_step(Equations& equations, Orbit& orbit, std::span<double> tangent) {
  const int n = equations.model_states();
  const int size = field_size(orbit.mesh);
  const Fields given(orbit.values, size);
  std::vector<Pair> pairs;
  for (int c = 1; c < n; ++c) {
    for (int d = 0; d < c; ++d) {
      if (likeness(given[c].first(model::kLanes), given[d].first(model::kLanes), kStates) != 1 ||
          likeness(given[c], given[d], kStates) != 1)
        continue;
      pairs.push_back({c, d});
      break;
    }
  }
  const Fields along(tangent, size);
  if (pairs.empty() || along.likeness_of(pairs, 0) != 1) return;

  Orbit equal = orbit;
  const Fields values(equal.values, size);
  values.equalise(pairs, 0, 1);
  if (!keeps_equal(equations, equal, pairs)) return;
  along.equalise(pairs, 0, 1);
  for (int first = n; first < orbit.states; first += n) {
    const int sign = values.likeness_of(pairs, first);
    if (sign == 0) continue;
    values.equalise(pairs, first, sign);
    along.equalise(pairs, first, sign);
  }
  orbit = std::move(equal);
}

}  // namespace graze::orbit
