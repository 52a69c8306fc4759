#include "experiment/data/sweeps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace graze::experiment {
namespace {

constexpr int kFewestRows = 8;  // Fewer may be in order by chance.
constexpr int kNeighbours = 3;  // The steps on each side by which a step is judged.
constexpr int kMostUnsettled = 2;
// What a jump must exceed, as multiples of other things.
constexpr double kOverStepsBefore = 6;
constexpr double kOverStepsAfter = 7;
constexpr double kOverStepsWithHysteresis = 2;
constexpr double kOverNoise = 10;
constexpr double kOverResolution = 4;
constexpr double kLeastShare = 0.05;  // Of the response's span in the sweep, and of its size there.

using Points = std::span<const Measurement>;

/// One response along a sweep.
struct Trace {
  std::vector<int> rows;
  std::vector<double> x;
  std::vector<double> y;

  [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
  [[nodiscard]] double rise(int i) const { return std::abs(y[i + 1] - y[i]); }
  void add(int row, double varied, double response) {
    rows.push_back(row);
    x.push_back(varied);
    y.push_back(response);
  }

  /// The greatest of the steps from `first` up to `end`, each stretched to the width `run`.
  [[nodiscard]] double greatest_rise(int first, int end, double run = 0) const {
    double greatest = 0;
    for (int i = std::max(first, 0); i < std::min(end, size() - 1); ++i)
      greatest = std::max(greatest, rise(i) * std::max(1.0, run / std::abs(x[i + 1] - x[i])));
    return greatest;
  }

  /// From how far each row lies off the chord between its neighbours.
  [[nodiscard]] double noise(int first, int end) const {
    std::vector<double> offsets;
    for (int i = std::max(first, 1); i < std::min(end, size() - 1); ++i) {
      const double part = (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]);
      offsets.push_back(std::abs(y[i] - std::lerp(y[i - 1], y[i + 1], part)));
    }
    return offsets.empty() ? 0 : kSigmaPerMedian * median(offsets) / std::sqrt(1.5);
  }
};

/// Whether a setting changes from this row to the next by more than it drifts.
bool changes_level(Points points, int row) {
  for (std::size_t k = 0; k < points[row].settings.size(); ++k) {
    const auto change = [&](int i) {
      return std::abs(points[i + 1].settings[k] - points[i].settings[k]);
    };
    const double size = std::abs(points[row].settings[k]);
    if (change(row) <= 0.01 * size) continue;
    std::vector<double> around;
    for (int i = std::max(0, row - 15); i <= row + 15 && i + 1 < std::ssize(points); ++i)
      around.push_back(change(i));
    if (change(row) > std::min(0.25 * size, 8 * median(around))) return true;
  }
  return false;
}

/// The last row of the sweep that starts at `first`.
int end_of_sweep(Points points, int first, const Space& space) {
  double last_step = 0;
  int row = first;
  for (; row + 1 < std::ssize(points) && !changes_level(points, row); ++row) {
    const double step = points[row + 1].varied - points[row].varied;
    // Readings at one value belong to one sweep only if they agree.
    if (step == 0 &&
        length(space.offset(space.place(points[row + 1]), space.place(points[row]))) > kLeastShare)
      break;
    if (step * last_step < 0) break;
    const double next =
        row + 2 < std::ssize(points) ? points[row + 2].varied - points[row + 1].varied : 0;
    if (last_step != 0 && next != 0 &&
        std::abs(step) > 5 * std::max(std::abs(last_step), std::abs(next)))
      break;
    if (step != 0) last_step = step;
  }
  return row;
}

/// With one reading for each value of the varied parameter, and without lone outliers.
Trace trace_of(Points points, int first, int last, std::size_t response) {
  Trace all;
  for (int row = first; row <= last; ++row) {
    if (row == last || points[row + 1].varied != points[row].varied)
      all.add(row, points[row].varied, points[row].responses[response]);
  }
  Trace kept;
  for (int i = 0; i < all.size(); ++i) {
    const bool spike =
        i > 0 && i + 1 < all.size() && (all.y[i] - all.y[i - 1]) * (all.y[i] - all.y[i + 1]) > 0 &&
        std::min(all.rise(i - 1), all.rise(i)) >
            4 * std::max(all.greatest_rise(i - 2, i - 1), all.greatest_rise(i + 1, i + 2));
    if (!spike) kept.add(all.rows[i], all.x[i], all.y[i]);
  }
  return kept;
}

/// Whether a sweep the other way, at the same settings, passed the two rows up to `a` on the side
/// to which the trace then goes by `rise`.
bool has_hysteresis(Points points, const Trace& trace, int a, double rise, const Trace& other) {
  if ((trace.x[1] - trace.x[0]) * (other.x[1] - other.x[0]) > 0) return false;
  const auto is_alike = [](double p, double q) { return std::abs(p - q) <= 0.01 * std::abs(p); };
  const auto is_across = [&](int i) {
    for (int j = 0; j + 1 < other.size(); ++j) {
      if ((other.x[j] - trace.x[i]) * (other.x[j + 1] - trace.x[i]) > 0) continue;
      return std::min((other.y[j] - trace.y[a]) / rise, (other.y[j + 1] - trace.y[a]) / rise) >
                 0.7 &&
             std::ranges::equal(points[trace.rows[i]].settings, points[other.rows[j]].settings,
                                is_alike);
    }
    return false;
  };
  return is_across(a) && is_across(a - 1);
}

double least_jump(const Trace& trace) {
  double resolution = std::numeric_limits<double>::infinity();
  for (int i = 0; i + 1 < trace.size(); ++i) {
    if (trace.rise(i) > 0) resolution = std::min(resolution, trace.rise(i));
  }
  const auto [low, high] = std::ranges::minmax(trace.y);
  return std::max({kLeastShare * (high - low), kOverResolution * resolution,
                   kOverNoise * trace.noise(0, trace.size())});
}

/// Pairs of rows. `all` are the traces of the same response.
std::vector<std::pair<int, int>> jumps_in(Points points, const Trace& trace,
                                          const std::vector<Trace>& all) {
  const double least = least_jump(trace);
  std::vector<std::pair<int, int>> found;
  std::vector<bool> used(trace.size());
  for (int width = 1; width <= 1 + kMostUnsettled; ++width) {
    for (int a = 2, b = a + width; b + 1 < trace.size(); ++a, ++b) {
      const double rise = trace.y[b] - trace.y[a];
      const double size = std::abs(rise);
      if (size <= least || std::count(used.begin() + a, used.begin() + b, true) > 0) continue;
      double travel = 0;
      for (int i = a; i < b; ++i) travel += trace.rise(i);
      if (travel > 1.2 * size ||
          size <= kLeastShare * std::max(std::abs(trace.y[a]), std::abs(trace.y[b])))
        continue;
      const double run = std::abs(trace.x[b] - trace.x[a]);
      const double before = trace.greatest_rise(a - kNeighbours, a, run);
      // One step alone may be flat by chance.
      const double after =
          trace.greatest_rise(b, b + kNeighbours, run) * (b + 2 == trace.size() ? 4 : 1);
      const bool is_plain = size > std::max({kOverStepsBefore * before, kOverStepsAfter * after,
                                             kOverNoise * trace.noise(a - 8, a),
                                             kOverNoise * trace.noise(b + 1, b + 9)});
      const auto confirms = [&](const Trace& other) {
        return has_hysteresis(points, trace, a, rise, other);
      };
      if (!is_plain && !(size > kOverStepsWithHysteresis * std::max(before, after) &&
                         std::ranges::any_of(all, confirms)))
        continue;
      found.emplace_back(trace.rows[a], trace.rows[b]);
      std::fill(used.begin() + a, used.begin() + b, true);
    }
  }
  return found;
}

}  // namespace

Sweeps find_sweeps(Points points, const std::vector<int>& counts, const Space& space) {
  Sweeps found;
  std::vector<std::vector<Trace>> traces(space.weights.size() - 1);  // By response and sweep.
  for (int end = 0; const int count : counts) {
    const int first = std::exchange(end, end + count);
    for (int start = first, last = 0; start < end; start = last + 1) {
      last = first + end_of_sweep(points.subspan(first, count), start - first, space);
      std::vector<Trace> own;
      for (std::size_t k = 0; k < traces.size(); ++k)
        own.push_back(trace_of(points, start, last, k));
      if (std::ranges::min(own, {}, &Trace::size).size() < kFewestRows) continue;
      Sweep& sweep = found.sweeps.emplace_back(Sweep{start, last});
      for (std::size_t k = 0; k < traces.size(); ++k) {
        // A phase's wrap is one large offset, which the median passes over.
        sweep.noise =
            std::hypot(sweep.noise, space.weights[k + 1] * own[k].noise(0, own[k].size()));
        traces[k].push_back(std::move(own[k]));
      }
    }
  }
  for (int sweep = 0; sweep < std::ssize(found.sweeps); ++sweep) {
    std::vector<std::pair<int, int>> jumps;
    for (std::size_t k = 0; k < traces.size(); ++k) {
      if (space.wraps[k + 1] != 0) continue;
      std::ranges::copy(jumps_in(points, traces[k][sweep], traces[k]), std::back_inserter(jumps));
    }
    std::ranges::sort(jumps);
    int reached = 0;  // Several responses may show one jump.
    for (const auto& [before, after] : jumps) {
      if (before < reached) continue;
      found.jumps.push_back({before, after, sweep});
      reached = after;
    }
  }
  return found;
}

}  // namespace graze::experiment
