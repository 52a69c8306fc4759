#include "orbit/adaptation/mesh_design.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "expression/invariant.hpp"
#include "orbit/adaptation/controls.hpp"

namespace graze::orbit {
namespace {

double cyclic_distance(double a, double b, double period) {
  const double apart = std::abs(a - b);
  const double beyond = apart < period ? apart : std::fmod(apart, period);
  return std::min(beyond, period - beyond);
}

// The integral of 1 / h over a segment, as a table against the phase.
struct Density {
  model::Buffer phases;
  model::Buffer integrals;
  int intervals = 0;

  [[nodiscard]] double load() const { return integrals.back() / intervals; }

  void equidistribute(std::vector<double>& fractions) const {
    // A segment of no length has no table, and this one interval.
    fractions.push_back(0);
    std::size_t k = 0;
    for (int j = 1; j < intervals; ++j) {
      const double wanted = j * load();
      while (integrals[k + 1] < wanted) ++k;
      const double share = (wanted - integrals[k]) / (integrals[k + 1] - integrals[k]);
      const double phase = phases[k] + share * (phases[k + 1] - phases[k]);
      fractions.push_back((phase - phases[0]) / (phases.back() - phases[0]));
    }
  }
};

Frame bisected(const Orbit& orbit, const std::vector<bool>& cut) {
  const Mesh& mesh = orbit.mesh;
  Frame frame{{mesh.span, mesh.degree, mesh.segments, {}, mesh.damped}, orbit.starts};
  for (int k = 0; k < std::ssize(mesh.segments); ++k) {
    frame.mesh.segments[k].first = frame.mesh.intervals();
    for (int j = mesh.segments[k].first; j < mesh.end_of(k); ++j) {
      const double end = j + 1 < mesh.end_of(k) ? mesh.fractions[j + 1] : 1;
      frame.mesh.fractions.push_back(mesh.fractions[j]);
      if (cut[j]) frame.mesh.fractions.push_back((mesh.fractions[j] + end) / 2);
    }
  }
  return frame;
}

}  // namespace

class MeshDesigner::SizeFunction {
 public:
  explicit SizeFunction(const MeshDesigner& designer)
      : designer_(designer), period_(designer.orbit_.mesh.span.length()) {
    const Orbit& orbit = designer.orbit_;
    const model::Buffer& points = designer.points_;
    const int count = static_cast<int>(designer.coarseness_.size());
    middles_.resize(count + 1);
    lengths_.resize(count + 1);
    for (int j = 0; j < count; ++j) {
      const double length = points[j + 1] - points[j];
      const double change = kMesh.target_coarseness / designer.coarseness_[j];
      middles_[j] = points[j] + length / 2;
      // A segment may be far shorter than one interval could be, which says nothing of the rest.
      const int k = segment_at(orbit, middles_[j]);
      const bool ample =
          length * change > kMesh.most_growth * (segment_end(orbit, k) - orbit.starts[k]);
      lengths_[j] =
          ample ? period_ : length * std::clamp(change, kMesh.most_shrinkage, kMesh.most_growth);
    }
    middles_[count] = middles_[0] + period_;
    for (int lap = 0; lap < 2; ++lap) {
      for (int j = 0; j < count; ++j) limit(j + 1 < count ? j + 1 : 0, j, j);
      for (int j = count - 1; j >= 0; --j) limit(j, j + 1 < count ? j + 1 : 0, j);
    }
    lengths_[count] = lengths_[0];
  }

  double at(double phase) {
    if (phase < middles_[0] || phase >= middles_.back())
      phase -= period_ * std::floor((phase - middles_[0]) / period_);
    // The phases come in order.
    std::size_t& j = next_middle_;
    if (phase < middles_[j - 1]) j = 1;
    while (j + 1 < middles_.size() && middles_[j] <= phase) ++j;
    const double share = (phase - middles_[j - 1]) / (middles_[j] - middles_[j - 1]);
    double length = lengths_[j - 1] + share * (lengths_[j] - lengths_[j - 1]);
    for (const Layer& layer : designer_.layers_) {
      const double distance = cyclic_distance(phase, layer.phase, period_);
      length = std::min(length, designer_.length_near(layer, distance));
    }
    return length;
  }

  // In steps so short that, with its slope at most kMesh.steepest, h cannot halve within one.
  Density integrate(double from, double to) {
    Density density{{from}, {0}};
    density.phases.reserve(3 * middles_.size());
    density.integrals.reserve(3 * middles_.size());
    double length = at(from);
    while (from < to && density.integrals.back() < kMesh.most_in_segment) {
      const double step = std::min(0.35 * length, to - from);
      from = step < to - from ? from + step : to;
      const double before = std::exchange(length, at(from));
      density.phases.push_back(from);
      density.integrals.push_back(density.integrals.back() + 2 * step / (before + length));
    }
    density.intervals = std::max(1, static_cast<int>(std::ceil(density.integrals.back() - 0.1)));
    return density;
  }

 private:
  void limit(int j, int neighbour, int gap) {
    const double distance = middles_[gap + 1] - middles_[gap];
    lengths_[j] = std::min(lengths_[j], lengths_[neighbour] + kMesh.steepest * distance);
  }

  const MeshDesigner& designer_;
  double period_;
  model::Buffer middles_;
  model::Buffer lengths_;
  std::size_t next_middle_ = 1;
};

MeshDesigner::MeshDesigner(const Orbit& orbit, const model::Buffer& coarseness,
                           const std::vector<Encounter>& encounters, bool exact, double tolerance)
    : orbit_(orbit),
      coarseness_(coarseness),
      points_(mesh_phases(orbit)),
      // The quadrature of the layer, which gives the multipliers, has an error of (grading / 4)^2m.
      grading_(std::min(1.0, 3 * std::pow(tolerance, 0.5 / orbit.mesh.degree))) {
  GRAZE_CHECK(std::ssize(coarseness) == orbit.mesh.intervals());
  const double reach = layer_reach(tolerance);
  for (const Encounter& e : encounters) {
    if (exact || std::abs(e.level) > reach) continue;
    const double width = e.width();
    if (e.kind == EventKind::crossing) {
      layers_.push_back({e.phase, width, reach * width});
    } else {
      // The level is a parabola here, and nearest to the poles of the logistic function if zero.
      layers_.push_back({e.phase, width / 2, std::sqrt(2 * (reach - std::abs(e.level))) * width});
    }
  }
}

double MeshDesigner::length_near(const Layer& layer, double distance) const {
  const double inside = std::min(distance, layer.reach);
  const double pole = std::numbers::pi * layer.width;
  return grading_ * std::sqrt(pole * pole + inside * inside) + kMesh.steepest * (distance - inside);
}

double MeshDesigner::coarseness_of(int interval) const {
  const double length = points_[interval + 1] - points_[interval];
  double worst = coarseness_[interval];
  for (const Layer& layer : layers_) {
    const double distance =
        cyclic_distance(points_[interval] + length / 2, layer.phase, points_.back() - points_[0]) -
        length / 2;
    if (distance > layer.reach) continue;
    worst =
        std::max(worst, length / (kMesh.layer_slack * length_near(layer, std::max(distance, 0.0))));
  }
  return worst;
}

double MeshDesigner::worst_coarseness() const {
  double worst = 0;
  for (int j = 0; j < std::ssize(coarseness_); ++j) worst = std::max(worst, coarseness_of(j));
  return worst;
}

Frame MeshDesigner::refine() const {
  std::vector<std::pair<double, int>> worst_first;
  worst_first.reserve(coarseness_.size());
  for (int j = 0; j < std::ssize(coarseness_); ++j) worst_first.emplace_back(-coarseness_of(j), j);
  std::sort(worst_first.begin(), worst_first.end());
  std::vector<bool> cut(coarseness_.size());
  for (std::size_t k = 0; k < cut.size(); ++k) {
    if (k > 0 && k % model::kLanes == 0 && -worst_first[k].first < kMesh.target_coarseness) break;
    cut[worst_first[k].second] = true;
  }
  return bisected(orbit_, cut);
}

Frame MeshDesigner::design(const std::vector<Breakpoint>& breakpoints, Span span) const {
  GRAZE_CHECK(!breakpoints.empty());
  SizeFunction size(*this);
  std::vector<Density> densities;
  int total = 0;
  for (std::size_t k = 0; k < breakpoints.size(); ++k) {
    const double end = k + 1 < breakpoints.size() ? breakpoints[k + 1].phase
                                                  : breakpoints[0].phase + span.length();
    densities.push_back(size.integrate(breakpoints[k].phase, end));
    total += densities.back().intervals;
  }
  // A part of a pack costs as much as a whole one, so the spare lanes go where they help most.
  for (; total % model::kLanes != 0; ++total) {
    ++std::max_element(densities.begin(), densities.end(), [](const Density& a, const Density& b) {
        return a.load() < b.load();
      })->intervals;
  }

  Frame frame{{span, orbit_.mesh.degree, {}, {}, orbit_.mesh.damped}, {}};
  frame.mesh.fractions.reserve(total);
  for (std::size_t k = 0; k < breakpoints.size(); ++k) {
    frame.starts.push_back(breakpoints[k].phase);
    frame.mesh.segments.push_back(
        {breakpoints[k].event, frame.mesh.intervals(), {}, breakpoints[k].touch});
    densities[k].equidistribute(frame.mesh.fractions);
  }
  return frame;
}

Frame uniform_frame(Span span, int degree, int intervals) {
  Frame frame{{span, degree, {Segment{}}, {}}, {0.0}};
  for (int j = 0; j < intervals; ++j) frame.mesh.fractions.push_back(1.0 * j / intervals);
  return frame;
}

Frame halved_frame(const Orbit& orbit) {
  return bisected(orbit, std::vector(orbit.mesh.intervals(), true));
}

}  // namespace graze::orbit
