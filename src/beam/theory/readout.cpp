#include "beam/theory/readout.hpp"

#include <algorithm>
#include <cmath>

#include "beam/theory/theory.hpp"

namespace graze::beam {
namespace {

constexpr double kStopOfThePaper = 0.071 / 0.1275;

}  // namespace

Units units_of(const Rig& rig) {
  const Theory theory = theory_of(rig);
  const double grazing = rig.measured.gap.value_or(rig.gap) * theory.grazing_ratio * kMillimetres;
  return {.hertz = rig.measured.frequency.value_or(theory.free.frequency()),
          .grazing_mm = grazing,
          .forcing_mm = grazing / rig.measured.forcing_ratio.value_or(theory.forcing_ratio)};
}

Readout::Readout(const std::optional<Rig>& rig)
    : shapes_(rig ? shapes_of(*rig) : Shapes(kStopOfThePaper)) {
  if (rig) units_ = units_of(*rig);
}

double Readout::sensor_amplitude(double amplitude, double sensor_ratio) const {
  if (!(amplitude > 1)) return amplitude;
  // Across the stop from the mass the gain is negative: the beam bows back from its grazing shape.
  return std::max(1.0, std::abs(1 + shapes_.contact_gain(sensor_ratio) * (amplitude - 1)));
}

}  // namespace graze::beam
