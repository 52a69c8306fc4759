#include "orbit/collocation/collocation.hpp"

#include <algorithm>

#include "expression/invariant.hpp"
#include "expression/vector_math.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

Layout::Layout(const Orbit& orbit, int free_count)
    : states(orbit.states),
      degree(orbit.mesh.degree),
      intervals(orbit.mesh.intervals()),
      segments(static_cast<int>(orbit.starts.size())),
      free(free_count) {}

Vector flatten(const Orbit& orbit, const std::vector<int>& free) {
  Vector unknowns;
  flatten(orbit, free, unknowns);
  return unknowns;
}

void flatten(const Orbit& orbit, const std::vector<int>& free, Vector& unknowns) {
  unknowns.resize(orbit.values.size() + orbit.starts.size() + free.size());
  double* out = std::copy_n(orbit.values.data(), orbit.values.size(), unknowns.data());
  for (const double start : orbit.starts) *out++ = start;
  for (const int index : free) *out++ = orbit.parameters[index];
}

void unflatten(const double* unknowns, const std::vector<int>& free, Orbit& orbit) {
  std::copy_n(unknowns, orbit.values.size(), orbit.values.begin());
  unknowns += orbit.values.size();
  for (double& start : orbit.starts) start = *unknowns++;
  for (const int index : free) orbit.parameters[index] = *unknowns++;
}

double Row::times(const Layout& layout, const double* unknowns) const {
  double sum = 0;
  for (int c = 0; c * layout.intervals < std::ssize(mesh_values); ++c) {
    sum += model::dot(&mesh_values[c * layout.intervals], unknowns + layout.mesh_value(c, 0),
                      layout.intervals);
  }
  for (int k = 0; k < std::ssize(border); ++k) sum += border[k] * unknowns[layout.start(k)];
  return sum;
}

void Collocation::pose(Equations& equations, const Orbit& guess, const Constraints& constraints) {
  GRAZE_CHECK(guess.states == equations.states() &&
              guess.starts.size() == guess.mesh.segments.size());
  GRAZE_CHECK(guess.mesh.intervals() % model::kLanes == 0);
  GRAZE_CHECK(constraints.count() == equations.free_count());
  equations_ = &equations;
  guess_ = &guess;
  constraints_ = &constraints;
  scheme_ = &guess.mesh.scheme();
  layout_ = Layout(guess, equations.free_count());
  first_local_ = guess.mesh.has_events() ? 0 : 2;
  flatten(guess, equations.formulation().free, first_guess_);
  parameters_ = guess.parameters;
  targets_.clear();
  for (const Row& row : rows()) targets_.push_back(row.times(layout_, first_guess_.data()));

  const int intervals = layout_.intervals;
  const int nodes = layout_.degree * intervals;
  shares_.resize(intervals);
  fractions_.resize(nodes);
  for (int k = 0; k < layout_.segments; ++k) {
    const int end = mesh().end_of(k);
    for (int j = mesh().segments[k].first; j < end; ++j) {
      shares_[j] = (j + 1 < end ? mesh().fractions[j + 1] : 1) - mesh().fractions[j];
    }
  }
  for (int i = 0; i < layout_.degree; ++i) {
    for (int j = 0; j < intervals; ++j) {
      fractions_[i * intervals + j] = mesh().fractions[j] + scheme_->nodes[i + 1] * shares_[j];
    }
  }
  if (equations.has_modes()) modes_.spread(mesh(), equations.surfaces(), layout_.degree);
  lengths_.resize(intervals);
  phases_.resize(nodes);
  values_.resize(guess.values.size());
  ends_.resize(static_cast<std::size_t>(layout_.states) * intervals);
  state_.resize(layout_.states);
  jumps_.resize(layout_.segments);
  points_.resize(layout_.segments + (constraints.touch ? 1 : 0));
  pinned_.resize(2 * constraints.pins.size());
}

bool Collocation::place_nodes(const double* unknowns) {
  constexpr double kFarthestEvent = 1e4;
  const double* starts = mesh().has_events() ? unknowns + layout_.start(0) : guess_->starts.data();
  for (int k = 0; k < layout_.segments; ++k) {
    const double end = k + 1 < layout_.segments ? starts[k + 1] : starts[0] + mesh().span.length();
    const double length = end - starts[k];
    // A nearly singular event can throw its phase so far that nothing of the orbit is resolved.
    if (!(length > 0) || !(std::abs(starts[k] - guess_->starts[k]) < kFarthestEvent)) return false;
    for (int j = mesh().segments[k].first; j < mesh().end_of(k); ++j) {
      lengths_[j] = shares_[j] * length;
      phases_[j] = starts[k] + fractions_[j] * length;
    }
  }
  return true;
}

void Collocation::join(const double* unknowns, double* residual) {
  const int intervals = layout_.intervals;
  for (int k = 0; k < layout_.segments; ++k) {
    const Segment& segment = mesh().segments[k];
    jumps_[k].clear();
    Linearised* map = equations_->jump(mesh(), k);
    if (map == nullptr) continue;
    const int before = (segment.first + intervals - 1) % intervals;
    for (int c = 0; c < layout_.states; ++c) state_[c] = ends_[c * intervals + before];
    map->tape.run(node_at(state_, unknowns[layout_.start(k)], segment.mode, parameters_));
    for (int c = 0; c < layout_.states; ++c) {
      const int at = layout_.mesh_value(c, segment.first);
      residual[at] = unknowns[at] - map->tape.value(map->value(c));
      for (int d = 0; d < map->width - 1; ++d) {
        jumps_[k].push_back(map->tape.value(map->by_state(c, d)));
      }
    }
  }
}

double Collocation::read(const double* unknowns, const Touch& touch, int block,
                         PointEquation& point) {
  const Segment& segment = mesh().segments[touch.segment];
  const int intervals = layout_.intervals;
  const bool wraps = touch.arriving && touch.segment == 0;
  const double sign = wraps && mesh().span.half ? -1 : 1;
  for (int c = 0; c < layout_.states; ++c) {
    state_[c] = touch.arriving
                    ? sign * ends_[c * intervals + (segment.first + intervals - 1) % intervals]
                    : unknowns[layout_.mesh_value(c, segment.first)];
    if (wraps) state_[c] -= mesh().span.advance(c);
  }
  const Mode mode = touch.arriving ? equations_->mode_before(mesh(), touch.segment) : segment.mode;
  Linearised& gauge = equations_->gauge(touch.gauge, touch.surface, block);
  const double value =
      gauge.at(node_at(state_, unknowns[layout_.start(touch.segment)], mode, parameters_));
  point.segment = touch.segment;
  point.arriving = touch.arriving;
  point.gradient.resize(gauge.width - 1);
  for (int d = 0; d < std::ssize(point.gradient); ++d)
    point.gradient[d] = (d < layout_.states ? sign : 1) * gauge.tape.value(gauge.by_state(0, d));
  return value;
}

void Collocation::impose_events(const double* unknowns, double* residual) {
  double* out = residual + layout_.start(0);
  for (int k = 0; k < layout_.segments; ++k) {
    const auto [gauge, surface, arriving] = equations_->condition_of(mesh().segments[k]);
    if (gauge != Gauge::none) {
      out[k] = read(unknowns, {k, surface, gauge, arriving}, 0, points_[k]);
      continue;
    }
    out[k] = unknowns[layout_.start(k)] - guess_->starts[k];
    points_[k].segment = k;
    points_[k].arriving = false;
    points_[k].gradient.assign(layout_.states + 1 + layout_.free, 0.0);
    points_[k].gradient[layout_.states] = 1;
  }
  if (constraints_->touch)
    out[layout_.segments] = read(unknowns, *constraints_->touch, 0, points_.back());
  for (std::size_t k = 0; k < pins().size(); ++k) {
    const auto& [state, equal] = pins()[k];
    const int block = state / equations_->model_states();
    residual[layout_.mesh_value(state, 0)] = read(unknowns, equal[0], block, pinned_[2 * k]) -
                                             read(unknowns, equal[1], block, pinned_[2 * k + 1]);
  }
}

bool Collocation::evaluate(const double* unknowns, double* residual) {
  if (!place_nodes(unknowns)) return false;
  const std::vector<int>& free = equations_->formulation().free;
  for (int k = 0; k < layout_.free; ++k) parameters_[free[k]] = unknowns[layout_.parameter(k)];
  GRAZE_ON_PATH(collocate, unknowns, residual);
  join(unknowns, residual);
  impose_events(unknowns, residual);
  double* out = residual + layout_.start(0) + points_.size();
  for (std::size_t r = 0; r < targets_.size(); ++r) {
    out[r] = rows()[r].times(layout_, unknowns) - targets_[r];
  }
  return true;
}

void Collocation::local_parameters(const double* vector, model::Buffer& locals) const {
  const int intervals = layout_.intervals;
  locals.resize(static_cast<std::size_t>(2 + layout_.free) * intervals);
  for (int k = 0; k < layout_.segments; ++k) {
    const double start = first_local() > 0 ? 0 : vector[layout_.start(k)];
    const double end =
        first_local() > 0 ? 0 : vector[layout_.start(k + 1 < layout_.segments ? k + 1 : 0)];
    for (int j = mesh().segments[k].first; j < mesh().end_of(k); ++j) {
      locals[j] = start;
      locals[intervals + j] = end;
    }
  }
  for (int k = 0; k < layout_.free; ++k) {
    std::fill_n(locals.begin() + (2 + k) * intervals, intervals, vector[layout_.parameter(k)]);
  }
}

}  // namespace graze::orbit
