#include "simulation/motions/sampling.hpp"

#include "orbit/mesh/grid.hpp"
#include "orbit/mesh/outputs.hpp"

namespace graze::simulation {
namespace {

// In fractions of the span, and a whole number of packs.
std::vector<double> mesh_from(const std::vector<Flight::Step>& steps, double span) {
  constexpr int kStepsInInterval = 4;
  constexpr double kShortest = 1e-7;
  std::vector<double> points = {0};
  int since_point = 0;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const bool crossing_follows = k + 1 < steps.size() && steps[k + 1].crosses;
    const double fraction = steps[k].phase / span;
    if (!steps[k].crosses && (++since_point < kStepsInInterval || crossing_follows)) continue;
    if (fraction > points.back() + kShortest && fraction < 1 - kShortest)
      points.push_back(fraction);
    since_point = 0;
  }
  points.push_back(1);
  while (points.size() % model::kLanes != 1) {
    std::size_t longest = 1;
    for (std::size_t k = 2; k < points.size(); ++k) {
      if (points[k] - points[k - 1] > points[longest] - points[longest - 1]) longest = k;
    }
    points.insert(points.begin() + longest, (points[longest - 1] + points[longest]) / 2);
  }
  points.pop_back();
  return points;
}

}  // namespace

std::optional<orbit::Orbit> sampled_orbit(Integrator& integrator, double value, const State& state,
                                          int periods, int degree) {
  const int n = integrator.space().states();
  orbit::Orbit sampled{{{periods, false}, degree, {orbit::Segment{}}, {}},
                       n,
                       {},
                       {0},
                       integrator.parameters_at(value)};
  orbit::Mesh& mesh = sampled.mesh;

  std::vector<Flight::Step> steps;
  Flight scout{.value = value, .state = state, .stop = mesh.span.length(), .may_stick = true};
  Flight flight = scout;
  scout.log = &steps;
  integrator.fly(scout, kSettling.fine_tolerance, [] { return false; });
  if (scout.trouble != Trouble::none) return std::nullopt;
  mesh.fractions = mesh_from(steps, mesh.span.length());
  std::vector<int> turns(n);
  for (const int c : integrator.model().angles)
    turns[c] = static_cast<int>(std::lround((scout.state[c] - state[c]) / kTurn));
  if (std::ranges::count(turns, 0) < n) mesh.span.turns = turns;

  const model::Buffer phases = node_phases(sampled);
  const int size = field_size(mesh);
  sampled.values.resize(phases.size() * n);
  int done = 0;
  const auto node = [&] { return done % (degree + 1) * mesh.intervals() + done / (degree + 1); };
  const auto take_sample = [&] {
    for (int c = 0; c < n; ++c) sampled.values[c * size + node()] = flight.state[c];
    if (++done < size) flight.stop = phases[node()];
    flight.extent = scout.extent;
    return done < size;
  };
  take_sample();
  integrator.fly(flight, kSettling.fine_tolerance, take_sample);
  return done == size ? std::optional(sampled) : std::nullopt;
}

double amplitude_of(Integrator& integrator, double value, const Motion& motion) {
  if (motion.kind == MotionKind::unbounded) return NAN;
  const model::Model& model = integrator.model();
  const double low = motion.extent.lowest[0];
  const double high = motion.extent.highest[0];
  const bool tumbles =
      integrator.space().is_angle[0] && high - low > kTurn * (1 - kSettling.repeats);
  if (!model.is_angle(0) && !tumbles) return motion.extent.peak(0);
  if (motion.periods > 0 && (motion.turns[0] != 0 || tumbles)) {
    if (const auto sampled =
            sampled_orbit(integrator, value, motion.points[0], motion.periods, orbit::kUsualDegree))
      return orbit::amplitude_of(model, *sampled);
  }
  return tumbles ? kTurn / 2 : orbit::peak_of_angle(low, high);
}

orbit::Outputs outputs_of(Integrator& integrator, orbit::Meter& meter, double value,
                          const Motion& motion) {
  constexpr int kStretch = 240;  // Forcing periods: a multiple of most subharmonics' own.
  orbit::Outputs outputs(meter.count(), NAN);
  if (outputs.size() > 1 && motion.kind != MotionKind::unbounded) {
    if (const auto sampled =
            sampled_orbit(integrator, value, motion.points[0],
                          motion.periods > 0 ? motion.periods : kStretch, orbit::kUsualDegree))
      outputs = meter.read(*sampled, kSettling.fine_tolerance);
  }
  outputs[orbit::kAmplitude] = amplitude_of(integrator, value, motion);
  return outputs;
}

}  // namespace graze::simulation
