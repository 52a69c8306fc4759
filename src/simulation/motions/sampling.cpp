#include "simulation/motions/sampling.hpp"

#include "orbit/mesh/grid.hpp"
#include "orbit/mesh/outputs.hpp"

namespace graze::simulation {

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
