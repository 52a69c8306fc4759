#include "continuation/curve_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orbit/coarseness.hpp"

namespace graze::continuation {

using orbit::Orbit;
using orbit::Variation;

namespace {

// A state's scale does not fall below this part of its size at the seed.
constexpr double kFloorShare = 0.05;

Variation variation_of(CurveKind kind, orbit::Span span) {
  switch (kind) {
    case CurveKind::fold_locus:
      return Variation::plus_one;
    case CurveKind::period_doubling_locus:
      return Variation::minus_one;
    case CurveKind::branch_point_locus:
      return span.half ? Variation::minus_one : Variation::unfolded;
    case CurveKind::torus_locus:
      return Variation::rotation;
    case CurveKind::cusp_locus:
      return Variation::second;
    default:
      return Variation::none;
  }
}

// The width of the window, or the parameter's own size where a wide window holds small values.
// Outside the window it grows with the distance.
double parameter_scale(const Range& range, double value) {
  const double width = range.high - range.low;
  const double outside = value - std::clamp(value, range.low, range.high);
  const double extent = width * width + outside * outside;
  const double least = range.low > 0 ? range.low / 8 : width / 3;
  const double size = value * value + least * least;
  return std::sqrt(extent * size / (extent + size));
}

}  // namespace

CurveSolver::CurveSolver(Engine& engine, CurveKind kind, std::vector<Range> ranges,
                         const Orbit& seed)
    : engine_(&engine), kind_(kind), ranges_(std::move(ranges)) {
  const model::Model& model = engine.model();
  const Variation variation = variation_of(kind, seed.mesh.span);
  if (variation == Variation::unfolded)
    ranges_.insert(ranges_.begin(), {orbit::extra_parameter(model), -1, 1});
  if (variation == Variation::rotation) {
    // At 0 and pi the two multipliers meet on the real axis, and the locus ends.
    constexpr double kMargin = 1e-3;
    ranges_.insert(ranges_.begin(),
                   {orbit::extra_parameter(model), kMargin, std::numbers::pi - kMargin});
  }
  orbit::Formulation formulation{
      model.is_exact(seed.parameters), seed.mesh.span.half, variation, {}};
  for (const Range& range : ranges_) formulation.free.push_back(range.parameter);
  equations_ = &engine.equations(formulation);

  const int n = equations_->model_states();
  const Metric metric(seed, n, 0);
  for (int c = 0; c < n; ++c) {
    const double* field = orbit::field_of(seed, c);
    floors_.push_back(kFloorShare * std::sqrt(metric.mean(field, field)));
  }
  const double largest = *std::max_element(floors_.begin(), floors_.end());
  for (double& floor : floors_) {
    zero_at_seed_.push_back(floor <= 1e-12 * largest || largest < 1e-100);
    if (zero_at_seed_.back()) floor = largest < 1e-100 ? kFloorShare : largest;
  }
}

bool CurveSolver::learn_sizes(const Point& start) {
  const double width = ranges_.back().high - ranges_.back().low;
  for (int c = 0; c < std::ssize(floors_); ++c) {
    if (!zero_at_seed_[c]) continue;
    const double* rate = &start.motion[start.metric.layout().mesh_value(c, 0)];
    const double size =
        width * std::sqrt(start.metric.mean(rate, rate)) / std::abs(start.rate(leading()));
    if (size > 1e-10 * floors_[c] && size < 1e10 * floors_[c]) floors_[c] = kFloorShare * size;
  }
  return std::count(zero_at_seed_.begin(), zero_at_seed_.end(), true) > 0;
}

bool CurveSolver::is_genuine(const Point& point) const {
  return equations_->formulation().variation != Variation::unfolded ||
         std::abs(point.orbit.parameters[free()[0]]) < 100 * mesh_tolerance();
}

bool CurveSolver::wants(const Point& point, double margin) const {
  for (int k = 0; k <= leading(); ++k) {
    const Range& range = ranges_[k];
    const double value = point.orbit.parameters[range.parameter];
    const double outside = std::abs(value - std::clamp(value, range.low, range.high));
    if (range.cuts && outside > margin * point.parameter_scale(k)) return false;
  }
  return true;
}

double CurveSolver::growth(const Point& point) const {
  double least = model::kInfinity;
  for (std::size_t c = 0; c < floors_.size(); ++c) {
    least = std::min(least, kFloorShare * point.metric.scales[c] / floors_[c]);
  }
  return least;
}

Metric CurveSolver::metric_at(const Orbit& orbit) const {
  const int n = equations_->model_states();
  Metric metric(orbit, n, equations_->free_count());
  for (int c = 0; c < n; ++c) {
    const double* field = orbit::field_of(orbit, c);
    metric.scales[c] = std::sqrt(metric.mean(field, field) + floors_[c] * floors_[c]);
  }
  for (int first = n; first < orbit.states; first += n) {
    const double* variation = orbit::field_of(orbit, first);
    const double size = std::sqrt(std::max(1.0, metric.state_dot(variation, variation)));
    for (int c = 0; c < n; ++c) metric.scales[first + c] = size * metric.scales[c];
  }
  for (std::size_t k = 0; k < ranges_.size(); ++k) {
    metric.scales[orbit.states + k] = parameter_scale(ranges_[k], orbit.parameters[free()[k]]);
  }
  for (int k = 0; k < std::ssize(orbit.starts) && !exact(); ++k) {
    const orbit::Segment& segment = orbit.mesh.segments[k];
    if (segment.tie != orbit::Tie::apex) continue;
    orbit::Linearised& level = equations_->tie_condition(orbit::Tie::crossing, segment.surface);
    level.tape.run(
        model::Node{state_at_start(orbit, k).data(), orbit.starts[k], 0, orbit.parameters.data()});
    metric.magnify(orbit.mesh, k, level);
  }
  return metric;
}

std::optional<orbit::Touch> CurveSolver::touch(const Orbit& orbit) const {
  if (kind_ != CurveKind::grazing_locus) return std::nullopt;
  std::optional<orbit::Touch> nearest;
  double least = model::kInfinity;
  for (int k = 0; k < std::ssize(orbit.starts); ++k) {
    const orbit::Segment& segment = orbit.mesh.segments[k];
    const std::vector<double> levels = levels_at(*equations_, orbit, orbit.starts[k]);
    for (int surface = 0; surface < std::ssize(levels); ++surface) {
      // A tied apex of this surface, or a crossing of another, which may bring an apex with it.
      const orbit::Tie needed =
          surface == segment.surface ? orbit::Tie::apex : orbit::Tie::crossing;
      if (segment.tie != needed || std::abs(levels[surface]) >= least) continue;
      least = std::abs(levels[surface]);
      nearest = {k, surface};
    }
  }
  return nearest;
}

// A variation keeps its component along the guess, and so about its length. A complex one also
// keeps its phase, and neither a second variation nor an unfolded orbit gains any part of the
// first.
orbit::Constraints CurveSolver::constraints(const Orbit& guess, const Metric& metric,
                                            const Closure& closure) const {
  orbit::Constraints all{touch(guess), {}};
  const Variation variation = equations_->formulation().variation;
  const auto block = [&](int k) { return orbit::field_of(guess, k * equations_->model_states()); };
  if (variation != Variation::none) metric.add_to_row(block(1), 1, 1, all.rows.emplace_back());
  if (variation == Variation::rotation) {
    metric.add_to_row(block(2), 2, 1, all.rows.back());
    metric.add_to_row(block(2), 1, -1, all.rows.emplace_back());
  }
  if (variation == Variation::second) all.rows.emplace_back();
  if (all.rows.size() == 2) metric.add_to_row(block(1), 2, 1, all.rows.back());
  if (variation == Variation::unfolded) metric.add_to_row(block(1), 0, 1, all.rows.emplace_back());

  if (const auto* plane = std::get_if<Hyperplane>(&closure)) {
    all.rows.push_back(metric.row(plane->normal));
  } else if (!std::holds_alternative<Isolated>(closure)) {
    const int segments = metric.layout().segments;
    std::vector<double>& border = all.rows.emplace_back().border;
    border.resize(segments + ranges_.size());
    if (const auto* fixed = std::get_if<FixedParameter>(&closure)) {
      border[segments + fixed->k] = 1;
    } else {
      border[std::get<FixedDuration>(closure).from] = -1;
      border[std::get<FixedDuration>(closure).to] = 1;
    }
  }
  return all;
}

// However loose the tolerance, special points must be sharp enough to be told apart.
double CurveSolver::mesh_tolerance() const { return std::min(engine_->settings.tolerance, 1e-5); }

std::optional<Point> CurveSolver::correct(Orbit guess, const Closure& closure, Effort effort) {
  engine_->heartbeat();
  const Metric metric = metric_at(guess);
  const orbit::Constraints rows = constraints(guess, metric, closure);
  if (kind_ == CurveKind::grazing_locus && !rows.touch) return std::nullopt;
  const double tolerance = std::min({effort.tolerance, 0.1 * mesh_tolerance(), 1e-8});
  orbit::Collocation& problem = engine_->problem();
  Corrector& corrector = engine_->corrector();
  Point point;
  point.orbit = std::move(guess);
  problem.pose(*equations_, point.orbit, rows);

  orbit::Vector& unknowns = point.tangent;
  const Corrector::Options options{metric.scales, std::max(tolerance, 1e-13), effort.max_iterations,
                                   effort.rough};
  if (!corrector.solve(problem, options, unknowns).converged) return std::nullopt;
  const auto* fixed = std::get_if<FixedParameter>(&closure);
  if (fixed != nullptr) {  // To the last bit.
    unknowns[metric.layout().parameter(fixed->k)] = point.orbit.parameters[free()[fixed->k]];
  }
  orbit::unflatten(unknowns.data(), free(), point.orbit);
  point.metric = metric_at(point.orbit);
  point.multipliers = span_multipliers(*equations_, point.orbit, corrector.solver().intervals());
  if (std::holds_alternative<Isolated>(closure)) return point;

  corrector.solver().solve_tangent(point.tangent.data());
  const double shrink = 1 / point.metric.norm(point.tangent);
  if (!std::isnormal(shrink)) return std::nullopt;
  for (double& value : point.tangent) value *= shrink;
  point.motion = point.metric.at_fixed_phases(point.orbit, point.tangent);
  point.speed = std::sqrt(point.metric.plain_dot(point.motion, point.motion));
  point.orientation = corrector.solver().determinant_sign();
  return point;
}

void CurveSolver::survey(Point& point) const {
  point.coarseness =
      coarseness(engine_->problem(), point.orbit, point.metric.scales, mesh_tolerance());
  point.encounters = find_encounters(*equations_, point.orbit);
  point.obeys_switches = !exact() || obeys_switches(*equations_, point.orbit, point.encounters);
  point.worst_coarseness = orbit::MeshDesigner(point.orbit, point.coarseness, point.encounters,
                                               exact(), mesh_tolerance())
                               .worst_coarseness();
}

std::vector<orbit::Anchor> CurveSolver::deserved_anchors(const Point& point) const {
  std::vector<orbit::Anchor> anchors =
      choose_anchors(point.orbit, point.encounters, exact(), mesh_tolerance());
  return has_anchors(point.orbit, anchors) && point.obeys_switches ? anchors_of(point.orbit)
                                                                   : anchors;
}

orbit::Resampler CurveSolver::resample(const Point& point,
                                       const std::vector<orbit::Anchor>& anchors,
                                       std::optional<orbit::Span> span) const {
  orbit::Frame frame = orbit::MeshDesigner(point.orbit, point.coarseness, point.encounters, exact(),
                                           mesh_tolerance())
                           .design(anchors, span.value_or(point.orbit.mesh.span));
  if (exact()) assign_modes(*equations_, point.orbit, anchors, frame);
  return {*equations_, point.orbit, std::move(frame)};
}

int CurveSolver::most_intervals() const {
  constexpr double kMostMatrixEntries = 2.5e7;
  const double size = equations_->states() * engine_->settings.degree;
  return static_cast<int>(std::min(2e4, kMostMatrixEntries / (size * size)));
}

std::optional<Point> CurveSolver::remesh(const Point& point, const Closure& closure) {
  const orbit::Resampler moved = resample(point, deserved_anchors(point));
  mesh_is_full_ = moved.orbit().mesh.intervals() > most_intervals();
  if (mesh_is_full_) return std::nullopt;

  const bool stays =
      std::holds_alternative<Isolated>(closure) || std::holds_alternative<FixedParameter>(closure);
  const bool same_ties = moved.orbit().starts == point.orbit.starts;
  const orbit::Vector heading =
      stays ? orbit::Vector() : moved.carry(same_ties ? point.tangent : point.motion);
  std::optional<Point> result = correct(moved.orbit(), stays ? closure : Hyperplane{heading});
  if (!result) return std::nullopt;
  survey(*result);
  if (!stays && !same_ties && result->metric.plain_dot(result->motion, heading) < 0)
    result->reverse();
  return result;
}

std::optional<Point> CurveSolver::settle(Orbit guess, const Closure& closure, Effort effort) {
  constexpr int kMostRounds = 16;
  mesh_is_full_ = false;
  std::optional<Point> point = correct(std::move(guess), closure, effort);
  if (point) survey(*point);
  for (int round = 0; point && round < kMostRounds; ++round) {
    // Ties are worth a few rounds, but a mesh is also good without the best ones.
    if (point->worst_coarseness <= 1 && point->obeys_switches &&
        (round > 2 || has_anchors(point->orbit, deserved_anchors(*point)))) {
      return point;
    }
    point = remesh(*point, closure);
  }
  return std::nullopt;
}

orbit::Vector CurveSolver::linear_response(const Orbit& orbit, bool tangent) {
  const Metric metric = metric_at(orbit);
  const orbit::Constraints rows = constraints(orbit, metric, FixedParameter{leading()});
  orbit::Collocation& problem = engine_->problem();
  orbit::StructuredSolver& linear = engine_->corrector().solver();
  problem.pose(*equations_, orbit, rows);
  orbit::Vector response(metric.layout().size());
  // Slightly off the orbit, so that no pivot is exactly zero.
  constexpr double kNudge = 1e-10;
  orbit::Vector beside = problem.first_guess();
  for (std::size_t k = 0; k < orbit.values.size(); ++k) beside[k] *= 1 + kNudge;
  beside.back() += kNudge * metric.scales.back();
  problem.evaluate(beside.data(), response.data());
  linear.factor(problem, metric.scales);
  if (tangent) {
    linear.solve_tangent(response.data());
  } else {
    orbit::Vector rhs(response.size());
    for (int c = 0; c < orbit.states; ++c) {
      rhs[metric.layout().mesh_value(c, 0)] = metric.scales[c] * std::sin(1.0 + 2.0 * c);
    }
    linear.solve(rhs.data(), response.data());
  }
  const double length = metric.norm(response);
  for (double& value : response) value /= length;
  return response;
}

orbit::Vector CurveSolver::null_direction(const Orbit& orbit) {
  return linear_response(orbit, false);
}

// At a fold the fixed parameter makes the matrix all but singular, yet the direction is right.
std::optional<Point> CurveSolver::resume(const Orbit& orbit) {
  return settle(orbit, Hyperplane{linear_response(orbit, true)});
}

Orbit plain(const model::Model& model, const Orbit& orbit) {
  const int n = static_cast<int>(model.states.size());
  return {orbit.mesh,
          n,
          {orbit::field_of(orbit, 0), orbit::field_of(orbit, n)},
          orbit.starts,
          {orbit.parameters.begin(), orbit.parameters.begin() + std::ssize(model.parameters)}};
}

Orbit with_hidden_parameters(const model::Model& model, Orbit orbit) {
  orbit.parameters.resize(model.parameters.size() + orbit::kHiddenParameters);
  orbit.parameters[orbit::forcing_parameter(model)] = 1;
  return orbit;
}

}  // namespace graze::continuation
