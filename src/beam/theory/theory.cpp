#include "beam/theory/theory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <set>

#include "beam/theory/galerkin.hpp"
#include "beam/theory/readout.hpp"

namespace graze::beam {
namespace {

/// Integrates along the beam by Simpson's rule, between the places where a shape has a knot.
double along_beam(const Rig& rig, const std::function<double(double)>& function) {
  constexpr int kPanels = 200;
  std::array knots = {0.0, rig.stop_position, rig.mass_position, rig.length};
  std::sort(knots.begin(), knots.end());
  double sum = 0;
  for (std::size_t piece = 0; piece + 1 < knots.size(); ++piece) {
    const double width = (knots.at(piece + 1) - knots.at(piece)) / kPanels;
    for (int panel = 0; panel < kPanels; ++panel) {
      const double z = knots.at(piece) + panel * width;
      sum += width / 6 * (function(z) + 4 * function(z + width / 2) + function(z + width));
    }
  }
  return sum;
}

/// The bending energy of a static shape is the work of its load, so its Galerkin stiffness is the
/// static one, and the caller knows that in closed form.
Terms terms_of(const Rig& rig, double stiffness, const std::function<double(double)>& shape) {
  const double at_mass = shape(rig.mass_position);
  const double squared = along_beam(rig, [&](double z) { return shape(z) * shape(z); });
  return {.mass = rig.mass * at_mass * at_mass + rig.mass_per_length() * squared,
          .stiffness = stiffness,
          .forcing = rig.mass * at_mass + rig.mass_per_length() * along_beam(rig, shape)};
}

std::optional<double> times(std::optional<double> value, double factor) {
  return value ? std::optional(*value * factor) : std::nullopt;
}

}  // namespace

double Terms::frequency() const { return std::sqrt(stiffness / mass) / (2 * std::numbers::pi); }

Theory theory_of(const Rig& rig) {
  const Shapes shapes = shapes_of(rig);
  const auto stiffness_at = [&](double z) { return 3 * rig.rigidity() / std::pow(z, 3); };
  const double arm = rig.mass_position;

  Theory theory;
  theory.alpha = shapes.alpha();
  theory.free = terms_of(rig, stiffness_at(arm), [&](double z) { return Shapes::free(z / arm); });
  theory.contact = terms_of(rig, stiffness_at(arm) * (1 + theory.alpha),
                            [&](double z) { return shapes.contact(z / arm); });
  theory.tip_loaded = terms_of(rig, stiffness_at(rig.length),
                               [&](double z) { return Shapes::free(z / rig.length); });

  const Galerkin converged = galerkin(rig, kConvergedShapeCount);
  theory.first_frequency = converged.frequencies.at(0);
  theory.second_frequency = converged.frequencies.at(1);

  // The damping is proportional to the stiffness: c = k mu / EI, so xi = omega mu / 2EI.
  theory.xi = times(rig.damping, std::numbers::pi * theory.free.frequency() / rig.rigidity());
  theory.beta = theory.alpha;
  theory.nu = theory.contact.forcing / theory.free.forcing - 1;
  theory.forcing_ratio = theory.free.forcing / theory.free.mass;
  theory.grazing_ratio = 1 / Shapes::free(rig.stop_position / arm);
  theory.sensor_ratio = Shapes::free(rig.sensor_position / arm);
  theory.contact_gain = shapes.contact_gain(theory.sensor_ratio);
  return theory;
}

std::vector<ShapeSample> sample_shapes(const Rig& rig, int intervals) {
  std::set<double> places = {rig.stop_position, rig.mass_position, rig.sensor_position};
  for (int i = 0; i <= intervals; ++i) places.insert(std::lerp(0, rig.length, 1.0 * i / intervals));
  std::vector<ShapeSample> samples;
  for (const double z : places) {
    const double along = z / rig.mass_position;
    samples.push_back({z * kMillimetres, Shapes::free(along), shapes_of(rig).contact(along)});
  }
  return samples;
}

std::vector<std::string> warnings(const Rig& rig) {
  const Theory theory = theory_of(rig);
  std::vector<std::string> found;
  if (const double share = rig.mass_per_length() * rig.length / rig.mass; share > 0.25) {
    found.push_back(fmt::format(
        "the beam weighs {:.2g} times the mass, but the one-mode model takes it to be light",
        share));
  }
  if (const double excess = theory.free.frequency() / theory.first_frequency - 1; excess > 0.01) {
    found.push_back(
        fmt::format("the static shape is not the first mode: its frequency is {:.1f} % too high",
                    100 * excess));
  }
  if (theory.second_frequency < 5 * theory.contact.frequency()) {
    found.push_back(fmt::format(
        "the second mode, at {:.4g} Hz, is less than five times the frequency in contact, {:.4g} "
        "Hz: impacts will excite it, and the one-mode model leaves it out",
        theory.second_frequency, theory.contact.frequency()));
  }
  if (const double change = theory.contact.mass / theory.free.mass - 1; std::abs(change) > 0.1) {
    found.push_back(fmt::format(
        "the modal mass changes by {:.0f} % in contact, but the one-mode model keeps it constant",
        100 * change));
  }
  if (const double bend = units_of(rig).grazing_mm / kMillimetres / rig.mass_position; bend > 0.1) {
    found.push_back(fmt::format(
        "the mass moves {:.2g} of its distance from the clamp before the beam meets a stop, too "
        "far for linear beam theory; lengths are in metres",
        bend));
  }
  return found;
}

std::vector<Quantity> quantities(const Rig& rig) {
  const Theory theory = theory_of(rig);
  const Measured& measured = rig.measured;
  const auto of_gap = [&](const char* name, const char* meaning, double ratio) {
    return Quantity{name, "mm", meaning, rig.gap * ratio * kMillimetres,
                    times(measured.gap, ratio * kMillimetres)};
  };
  std::optional<double> implied_stop;
  if (measured.alpha && rig.stop_position < rig.mass_position) {
    implied_stop = stop_for_alpha(*measured.alpha) * rig.mass_position * kMillimetres;
  }
  return {
      {"frequency", "Hz", "in free flight (Rayleigh, load at the mass)", theory.free.frequency(),
       measured.frequency},
      {"xi", "", "damping ratio", theory.xi, measured.xi},
      {"alpha", "", "change of stiffness in contact", theory.alpha, measured.alpha},
      {"beta", "", "change of damping in contact", theory.beta, measured.beta},
      {"nu", "", "change of forcing in contact", theory.nu, measured.nu},
      {"forcing_ratio", "", "d / m", theory.forcing_ratio, measured.forcing_ratio},
      {"sensor_ratio", "", "Delta_l / Delta", theory.sensor_ratio},
      {"contact_gain", "", "slope of a_l against x in contact", theory.contact_gain},
      {"grazing_ratio", "", "Delta / gap", theory.grazing_ratio},
      of_gap("gap", "from the beam to either stop", 1),
      of_gap("Delta", "grazing displacement at the mass", theory.grazing_ratio),
      of_gap("Delta_l", "grazing displacement at the sensor",
             theory.grazing_ratio * theory.sensor_ratio),
      {"stop_position", "mm", "as given, and as the measured alpha implies",
       rig.stop_position * kMillimetres, implied_stop},
      {"mass_position", "mm", "as given", rig.mass_position * kMillimetres},
      {"sensor_position", "mm", "as given", rig.sensor_position * kMillimetres},
      {"length", "mm", "as given", rig.length * kMillimetres},
      {"free_stiffness", "N/m", "at the mass", theory.free.stiffness},
      {"contact_stiffness", "N/m", "at the mass", theory.contact.stiffness},
      {"tip_load_frequency", "Hz", "Rayleigh, load at the tip", theory.tip_loaded.frequency()},
      {"contact_frequency", "Hz", "Rayleigh, resting on a stop", theory.contact.frequency()},
      {"first_frequency", "Hz", "Galerkin, converged", theory.first_frequency},
      {"second_frequency", "Hz", "Galerkin, converged", theory.second_frequency},
  };
}

}  // namespace graze::beam
