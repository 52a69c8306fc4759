#include "beam/impacting_beam.hpp"

namespace graze::beam {

using model::Expr;
using model::kInfinity;
using model::Model;

Model impacting_beam() {
  Model beam;
  beam.name = "impacting_beam";
  const auto at_least = [&](const char* name, const char* description, double value, double low) {
    return beam.add_parameter({name, description, value, low});
  };
  const auto above = [&](const char* name, const char* description, double value, double low) {
    return beam.add_parameter({name, description, value, low, kInfinity, true});
  };

  const Expr x = beam.add_state("x");
  const Expr v = beam.add_state("v");
  // Without damping the resonance has no peak and every multiplier lies on the unit circle.
  const Expr xi = above("xi", "damping ratio in free flight", 0.03, 0);
  const Expr beta = at_least("beta", "relative change of damping in contact", 0.885, -1);
  const Expr alpha = above("alpha", "relative change of stiffness in contact", 5.9, -1);
  const Expr nu = at_least("nu", "relative change of forcing in contact", 1, -1);
  const Expr omega = above("Omega", "forcing frequency over the free natural frequency", 1, 0);
  const Expr amplitude = at_least("I", "forcing amplitude", 0.2, 0);
  const Expr contact = beam.outside(x);
  const Expr k = above("K", "sharpness of the smoothed sign function tanh(K x)", 100, 0);
  const Expr ratio =
      above("sensor_ratio", "grazing displacement at the sensor over that at the mass", 1.26, 0);

  const Expr force = amplitude * omega * omega * cos(Model::phase());
  const Expr stop = either(tanh(k * x), sign(x));
  const Expr change_in_contact = alpha * (stop - x) - 2 * xi * beta * v + nu * force;
  beam.frequency = omega;
  beam.rates = {v, force - x - 2 * xi * v + contact * change_in_contact};
  beam.odd_symmetry = true;
  beam.aliases = {{"I_l", amplitude.variable().index, ratio.variable().index}};
  return beam;
}

}  // namespace graze::beam
