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
Motions at_node(const model::Model& model, const orbit::Orbit& orbit,
                const std::vector<double>& phases, int node) {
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
  Shooting(simulation::VectorField& field, const orbit::Orbit& orbit)
      : field_(field), parameters_(orbit.parameters), start_(field.model(), 0) {
    const std::vector<double> phases = node_phases(orbit);
    Motions middle = at_node(field.model(), orbit, phases, (orbit.mesh.degree + 1) / 2);
    field.choose_modes(middle, parameters_);
    start_ = at_node(field.model(), orbit, phases, 0);
    start_.modes = middle.modes;
    sizes_ = row_sizes(start_.states, start_.count);
    const std::vector<double> points = mesh_phases(orbit);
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

  bool arrives(int steps) {
    Motions motions = start_;
    std::vector<double> lengths = lengths_;
    for (double& length : lengths) length /= steps;
    for (int step = 0; step < steps; ++step) {
      field_.step(motions, lengths, parameters_, true);
      if (field_.exact() && !keeps_to_its_modes(motions)) return false;
    }
    const int count = motions.count;
    for (int k = 0; k < std::ssize(motions.states); ++k) {
      const double target = start_.states[k / count * count + (k + 1) % count];
      const double size = sizes_[k / count];
      // A state at rest has no size to measure its rounding errors against.
      if (size > 0 ? !(std::abs(motions.states[k] - target) <= kAudit.miss * size)
                   : std::isnan(motions.states[k]))
        return false;
    }
    return true;
  }

 private:
  bool keeps_to_its_modes(const Motions& motions) {
    const model::Buffer& levels = field_.levels(motions, parameters_);
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const double astray = motions.modes[k] > 0 ? -levels[k] : levels[k];
      if (astray > kAudit.miss * level_sizes_[k / motions.count]) return false;
    }
    return true;
  }

  simulation::VectorField& field_;
  const std::vector<double>& parameters_;
  Motions start_;
  std::vector<double> lengths_;
  std::vector<double> sizes_;
  std::vector<double> level_sizes_;
};

}  // namespace

bool is_a_motion(simulation::VectorField& field, const orbit::Orbit& orbit) {
  Shooting shooting(field, orbit);
  for (int steps = kAudit.first_steps; steps <= kAudit.most_steps; steps *= 4) {
    if (shooting.arrives(steps)) return true;
  }
  return false;
}

void measure_layers(simulation::VectorField& field, const orbit::Orbit& orbit,
                    const std::vector<double>& rest, std::vector<LayerScale>& scales) {
  if (field.exact() || field.model().switches.empty()) return;
  Motions motions = at_node(field.model(), orbit, node_phases(orbit), 0);
  const int count = motions.count;
  scales.resize(field.model().switches.size());
  const model::Buffer along = field.levels(motions, orbit.parameters);
  for (int k = 0; k < std::ssize(motions.states); ++k)
    motions.states[k] = rest.empty() ? 0 : rest[k / count];
  const std::vector<double> gaps = row_sizes(field.levels(motions, orbit.parameters), count);
  for (int k = 0; k < std::ssize(scales); ++k) {
    const auto [low, high] = std::minmax_element(&along[k * count], &along[k * count] + count);
    scales[k] = {std::fmax(scales[k].gap, gaps[k]),
                 std::fmax(scales[k].motion, (*high - *low) / 2)};
  }
}

}  // namespace graze::study
