#include "study/audit/integration.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "orbit/mesh/grid.hpp"
#include "study/controls.hpp"

namespace graze::study {
namespace {

using simulation::Motions;

// One node of each interval of the whole period.
Motions at_node(const model::Model& model, const orbit::Orbit& orbit, const model::Buffer& phases,
                int node) {
  const int intervals = orbit.mesh.intervals();
  Motions motions(model, orbit.mesh.span.half ? 2 * intervals : intervals);
  for (int k = 0; k < motions.count; ++k) {
    const bool mirrored = k >= intervals;
    const int at = node * intervals + k % intervals;
    motions.phases[k] = phases[at] + (mirrored ? orbit.mesh.span.length() : 0);
    for (int c = 0; c < orbit.states; ++c)
      motions.states[c * motions.count + k] = (mirrored ? -1 : 1) * field_of(orbit, c)[at];
  }
  return motions;
}

// The largest size in each of the rows of `count` values.
std::vector<double> row_sizes(const model::Buffer& values, int count) {
  std::vector<double> sizes(values.size() / count);
  for (std::size_t k = 0; k < values.size(); ++k)
    sizes[k / count] = std::max(sizes[k / count], std::abs(values[k]));
  return sizes;
}

class Shooting {
 public:
  Shooting(simulation::VectorField& field, const orbit::Orbit& orbit,
           const std::function<void()>& heartbeat)
      : field_(field),
        heartbeat_(heartbeat),
        parameters_(orbit.parameters),
        start_(field.model(), 0) {
    const model::Buffer phases = node_phases(orbit);
    Motions middle = at_node(field.model(), orbit, phases, (orbit.mesh.degree + 1) / 2);
    field.choose_modes(middle, parameters_);
    start_ = at_node(field.model(), orbit, phases, 0);
    start_.modes = middle.modes;
    sizes_ = row_sizes(start_.states, start_.count);
    span_ = orbit.mesh.span;
    const model::Buffer points = mesh_phases(orbit);
    for (int k = 0; k < start_.count; ++k) {
      const int j = k % orbit.mesh.intervals();
      lengths_.push_back(points[j + 1] - points[j]);
    }
    if (!field.exact()) return;
    // A level that is all but constant is still measured against the motion.
    level_sizes_ = row_sizes(field.levels(start_, parameters_), start_.count);
    for (double& value : middle.states) value /= 2;
    const std::vector<double> halfway = row_sizes(field.levels(middle, parameters_), middle.count);
    for (std::size_t k = 0; k < halfway.size(); ++k)
      level_sizes_[k] = std::fmax(level_sizes_[k], halfway[k]);
  }

  bool arrives(int steps, const std::vector<double>& nudged_parameters) {
    Motions motions = start_;
    if (!integrate(motions, steps, parameters_)) return false;
    std::vector<double> allowed(sizes_.size());
    for (std::size_t c = 0; c < allowed.size(); ++c) allowed[c] = kAudit.miss * sizes_[c];
    if (is_within(motions, allowed)) return true;

    // A state that is all but zero is no more accurate than the effect on it of the others and of
    // the parameters.
    Motions nudged = start_;
    for (double& value : nudged.states) value *= 1 + kAudit.nudge;
    integrate(nudged, steps, nudged_parameters);
    for (std::size_t k = 0; k < nudged.states.size(); ++k) nudged.states[k] -= motions.states[k];
    const std::vector<double> effects = row_sizes(nudged.states, nudged.count);
    for (std::size_t c = 0; c < allowed.size(); ++c) allowed[c] += effects[c];
    return is_within(motions, allowed);
  }

 private:
  bool integrate(Motions& motions, int steps, const std::vector<double>& parameters) {
    std::vector<double> lengths = lengths_;
    for (double& length : lengths) length /= steps;
    for (int step = 0; step < steps; ++step) {
      heartbeat_();
      field_.step(motions, lengths, parameters);
      if (field_.exact() && !keeps_to_its_modes(motions)) return false;
    }
    return true;
  }

  // Whether each end is within `allowed` of the start of the next interval.
  [[nodiscard]] bool is_within(const Motions& ends, const std::vector<double>& allowed) const {
    const int count = ends.count;
    for (int c = 0; c < std::ssize(allowed); ++c) {
      for (int k = 0; k < count; ++k) {
        const double miss =
            std::abs(ends.states[c * count + k] - start_.states[c * count + (k + 1) % count] -
                     (k + 1 == count ? span_.advance(c) : 0));
        if (!(miss <= allowed[c]) || std::isinf(miss)) return false;
      }
    }
    return true;
  }

  bool keeps_to_its_modes(const Motions& motions) {
    const model::Buffer& levels = field_.levels(motions, parameters_);
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const double astray = motions.modes[k] > 0 ? -levels[k] : levels[k];
      if (astray > kAudit.miss * level_sizes_[k / motions.count]) return false;
    }
    return true;
  }

  simulation::VectorField& field_;
  const std::function<void()>& heartbeat_;
  const std::vector<double>& parameters_;
  Motions start_;
  orbit::Span span_;
  std::vector<double> lengths_;
  std::vector<double> sizes_;
  std::vector<double> level_sizes_;
};

}  // namespace

bool is_a_motion(simulation::VectorField& field, const orbit::Orbit& orbit,
                 const std::vector<double>& nudged, const std::function<void()>& heartbeat) {
  Shooting shooting(field, orbit, heartbeat);
  for (int steps = kAudit.first_steps; steps <= kAudit.most_steps; steps *= 4) {
    if (shooting.arrives(steps, nudged)) return true;
  }
  return false;
}

void measure_gaps(simulation::VectorField& field, const std::vector<double>& parameters,
                  const std::vector<double>& rest, std::vector<LayerScale>& scales) {
  Motions still(field.model(), model::kLanes);
  for (int k = 0; k < still.count; ++k) still.phases[k] = k;
  for (int k = 0; k < std::ssize(still.states) && !rest.empty(); ++k)
    still.states[k] = rest[k / still.count];
  const std::vector<double> gaps = row_sizes(field.levels(still, parameters), still.count);
  for (std::size_t k = 0; k < scales.size(); ++k) scales[k].gap = std::fmax(scales[k].gap, gaps[k]);
}

void measure_motion(simulation::VectorField& field, const std::vector<const orbit::Orbit*>& ends,
                    std::vector<LayerScale>& scales) {
  std::vector<std::vector<double>> swings(scales.size());
  for (const orbit::Orbit* orbit : ends) {
    const Motions motions = at_node(field.model(), *orbit, node_phases(*orbit), 0);
    const double* levels = field.levels(motions, orbit->parameters).data();
    for (std::vector<double>& swing : swings) {
      const auto [low, high] = std::minmax_element(levels, levels + motions.count);
      swing.push_back((*high - *low) / 2);
      levels += motions.count;
    }
  }
  for (std::size_t k = 0; k < scales.size() && !ends.empty(); ++k) {
    const auto [least, most] = std::ranges::minmax(swings[k]);
    scales[k].motion = least > kAudit.undecided * most ? std::min(most, kAudit.thin * least) : most;
  }
}

}  // namespace graze::study
