#include "study/audit/integration.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "orbit/equations/mirror.hpp"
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

orbit::Mirror mirror_of(const simulation::VectorField& field, const orbit::Mesh& mesh) {
  return mesh.span.half ? orbit::Mirror(field.model(), field.exact()) : orbit::Mirror();
}

// Over the whole period.
std::uint64_t holds_of(const simulation::VectorField& field, const orbit::Mesh& mesh) {
  return mesh.holds() == 0 ? 0 : mirror_of(field, mesh).with_images(mesh.holds());
}

class Shooting {
 public:
  Shooting(simulation::VectorField& field, const orbit::Orbit& orbit,
           const std::function<void()>& heartbeat)
      : field_(field.holding(holds_of(field, orbit.mesh))),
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
    if (orbit.mesh.holds() != 0 || field.model().has_barriers())
      take_events(orbit, field.levels(middle, parameters_));
    stiffness_ = field_.stiffness(start_, lengths_, parameters_);
    if (!has_sides()) return;
    // A level that is all but constant is still measured against the motion.
    level_sizes_ = row_sizes(field.levels(start_, parameters_), start_.count);
    if (orbit.mesh.holds() != 0) {  // It may be zero all along, and so may the states.
      Motions free = start_;
      std::ranges::fill(free.holds, 0.0);
      field_.step(free, lengths_, parameters_, field_.stiffness(free, lengths_, parameters_));
      const std::vector<double> let_go = row_sizes(field.levels(free, parameters_), free.count);
      const std::vector<double> moved = row_sizes(free.states, free.count);
      for (std::size_t k = 0; k < let_go.size(); ++k)
        level_sizes_[k] = std::fmax(level_sizes_[k], let_go[k]);
      for (std::size_t c = 0; c < moved.size(); ++c)
        sizes_[c] = std::fmax(sizes_[c], kAudit.miss * moved[c]);
    }
    for (double& value : middle.states) value /= 2;
    const std::vector<double> halfway = row_sizes(field.levels(middle, parameters_), middle.count);
    for (std::size_t k = 0; k < halfway.size(); ++k)
      level_sizes_[k] = std::fmax(level_sizes_[k], halfway[k]);
  }

  bool arrives(int steps, const std::vector<double>& nudged_parameters) {
    Motions motions = start_;
    if (!integrate(motions, steps, parameters_)) return false;
    std::vector<double> allowed = sizes_;
    field_.model().share_sizes(allowed);
    for (double& size : allowed) size *= kAudit.miss;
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
  [[nodiscard]] bool has_sides() const { return field_.exact() || field_.model().has_barriers(); }

  // Where the motion is held, and where it jumps, cannot be read from its levels. Nor can the side
  // of a level that is zero all along.
  void take_events(const orbit::Orbit& orbit, const model::Buffer& levels) {
    const orbit::Mesh& mesh = orbit.mesh;
    const orbit::Mirror mirror = mirror_of(field_, mesh);
    const int count = start_.count;
    const std::vector<double> sizes = row_sizes(levels, count);
    for (int j = 0, k = 0; j < count; ++j) {
      const int own = j % mesh.intervals();
      k = own == 0 ? 0 : own == mesh.end_of(k) ? k + 1 : k;
      const orbit::Segment& segment = mesh.segments[k];
      const orbit::Mode mode = j == own ? segment.mode : mirror(segment.mode);
      const orbit::SegmentEvent event = j == own ? segment.event : mirror(segment.event);
      for (int s = 0; s < std::ssize(sizes); ++s) {
        start_.holds[s * count + j] = mode.is_held(s) ? 1 : 0;
        if (mode.is_held(s) || std::abs(levels[s * count + j]) <= kAudit.nudge * sizes[s])
          start_.modes[s * count + j] = mode.is_on(s) ? 1 : 0;
        if (own == segment.first && event.kind == orbit::EventKind::crossing &&
            event.across({}).is_on(s) && field_.model().switches[s].is_wall())
          impacts_.push_back({(j + count - 1) % count, s});
      }
    }
  }

  bool integrate(Motions& motions, int steps, const std::vector<double>& parameters) {
    std::vector<double> lengths = lengths_;
    for (double& length : lengths) length /= steps;
    for (int step = 0; step < steps; ++step) {
      heartbeat_();
      field_.step(motions, lengths, parameters, stiffness_ / steps);
      if (has_sides() && !keeps_to_its_modes(motions)) return false;
    }
    for (const auto [interval, wall] : impacts_) {
      if (field_.levels(motions, parameters)[wall * motions.count + interval] <
          -kAudit.miss * level_sizes_[wall])
        return false;

      field_.strike(wall, motions, interval, parameters);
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
      if (!field_.exact() && !field_.model().switches[k / motions.count].is_barrier()) continue;
      const double astray = motions.holds[k] > 0   ? std::abs(levels[k])
                            : motions.modes[k] > 0 ? -levels[k]
                                                   : levels[k];
      if (astray > kAudit.miss * level_sizes_[k / motions.count]) return false;
    }
    if (std::ranges::count(motions.holds, 1.0) == 0) return true;
    const model::Buffer& reactions = field_.reactions(motions, parameters_);
    for (std::size_t k = 0; k < reactions.size(); ++k) {
      const bool barrier = field_.model().switches[k / motions.count].is_barrier();
      if (!barrier && !(std::abs(reactions[k] - 0.5) < 0.5 + kAudit.miss)) return false;
    }
    return true;
  }

  simulation::VectorField& field_;
  const std::function<void()>& heartbeat_;
  const std::vector<double>& parameters_;
  Motions start_;
  orbit::Span span_;
  std::vector<double> lengths_;
  double stiffness_ = 0;  // Of those.
  std::vector<double> sizes_;
  std::vector<double> level_sizes_;
  struct Impact {
    int interval;  // At whose end it is.
    int wall;
  };
  std::vector<Impact> impacts_;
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
