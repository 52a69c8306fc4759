#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <iostream>

#include "beam/rig/rig_file.hpp"
#include "beam/theory/galerkin.hpp"
#include "beam/theory/readout.hpp"
#include "beam/theory/theory.hpp"
#include "command.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

constexpr int kDefaultShapeCount = 3;

std::string cell_of(std::optional<double> value) {
  return value ? fmt::format("{:#.5g}", *value) : "-";
}

std::string quantities_text(const beam::Rig& rig) {
  constexpr const char* kRow = "{:<19}{:>11}{:>11}  {:<5}{}\n";
  std::string text = fmt::format(kRow, "quantity", "theory", "measured", "unit", "meaning");
  for (const beam::Quantity& row : beam::quantities(rig)) {
    text += fmt::format(kRow, row.name, cell_of(row.theory), cell_of(row.measured), row.unit,
                        row.meaning);
  }
  const beam::Units units = beam::units_of(rig);
  return text +
         fmt::format(
             "\nA study uses the measured value where there is one. Then Omega = 1 is {:.5g} Hz,\n"
             "x = 1 is {:.5g} mm at the mass, and I = 1 is {:.5g} mm at the clamp.\n",
             units.hertz, units.grazing_mm, units.forcing_mm);
}

std::string shapes_text(const beam::Rig& rig) {
  std::string text =
      fmt::format("\nStatic shapes\n{:>10}{:>10}{:>10}\n", "z [mm]", "free", "contact");
  for (const auto& [z_mm, free, contact] : beam::sample_shapes(rig, 5)) {
    text += fmt::format("{:>10.4g}{:>10.4f}{:>10.4f}\n", z_mm, free, contact);
  }
  return text;
}

std::string galerkin_text(const beam::Rig& rig, int count) {
  const beam::Galerkin terms = beam::galerkin(rig, count);
  std::string text =
      fmt::format("\nGalerkin terms for N = {}:  M a'' + C a' + K a + d v0'' = 0\n", count);
  const auto add = [&](const char* title, const beam::Matrix& rows) {
    text += fmt::format("{}{}\n", title, rows.empty() ? ": the rig gives no 'damping'" : "");
    for (const auto& row : rows) text += fmt::format("{:>13.6g}\n", fmt::join(row, ""));
  };
  add("M [kg]", terms.mass);
  add("C [N s/m]", terms.damping);
  add("K [N/m]", terms.stiffness);
  add("d [kg]", {terms.forcing});
  add("frequencies [Hz]", {terms.frequencies});
  return text;
}

int describe_rig(const Arguments& arguments) {
  const double count = number_option(arguments, "--shapes", 1, beam::kConvergedShapeCount)
                           .value_or(kDefaultShapeCount);
  if (count != std::floor(count)) throw formats::InputError({"--shapes"}, "give a whole number");
  const std::optional<double> alpha = number_option(arguments, "--alpha", 0, 1e8);
  const beam::Rig rig = beam::read_rig_file(arguments.one("RIG"));

  std::cout << quantities_text(rig);
  if (alpha) {
    std::cout << fmt::format("\nalpha = {:g} needs the stops at {:.5g} mm.\n", *alpha,
                             beam::stop_for_alpha(*alpha) * rig.mass_position * beam::kMillimetres);
  }
  std::cout << shapes_text(rig) << galerkin_text(rig, static_cast<int>(count)) << std::flush;
  warn_of_rig(rig);
  return 0;
}

}  // namespace

Command beam_command() {
  return {"beam",
          "From a rig's dimensions to the model's parameters",
          {{"RIG", "", "The rig file"},
           {"--shapes", "N",
            fmt::format("Shape functions in the Galerkin terms (default {})", kDefaultShapeCount),
            Option::Kind::optional},
           {"--alpha", "ALPHA", "Also say where the stops must be to give this alpha",
            Option::Kind::optional}},
          Runtime::plain,
          describe_rig};
}

}  // namespace graze::app
