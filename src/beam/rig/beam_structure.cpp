#include "beam/rig/beam_structure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "beam/theory/readout.hpp"
#include "beam/theory/shapes.hpp"
#include "beam/theory/substructure.hpp"

namespace graze::beam {
namespace {

constexpr int kDrawnIntervals = 32;

/// Even steps along the beam, but for those that the `taken` places stand in for.
std::vector<double> places_between(const Rig& rig, const std::vector<double>& taken) {
  std::vector<double> places;
  for (int i = 0; i <= kDrawnIntervals; ++i) {
    const double z = rig.length * i / kDrawnIntervals;
    const auto is_near = [&](double other) { return std::abs(other - z) < 1e-6 * rig.length; };
    if (std::ranges::none_of(taken, is_near)) places.push_back(z);
  }
  return places;
}

/// A structure's shape is kept at rows of its matrices, and the functions' amplitudes are at no
/// place. So each place gets a row y without mass, and the energy (y - b.a)^2 / 2, where b holds
/// the functions' values there. Then y = b.a at all times, and the beam feels nothing.
void add_followers(Substructure& beam) {
  const std::size_t count = beam.forcing.size();
  const std::size_t size = count + beam.deflections.size();
  beam.forcing.resize(size);
  for (Matrix* matrix : {&beam.mass, &beam.stiffness}) {
    matrix->resize(size);
    for (std::vector<double>& row : *matrix) row.resize(size);
  }
  for (std::size_t y = count; y < size; ++y) {
    const std::vector<double>& b = beam.deflections[y - count];
    beam.stiffness[y][y] = 1;
    for (std::size_t i = 0; i < count; ++i) {
      beam.stiffness[y][i] = beam.stiffness[i][y] = -b[i];
      for (std::size_t j = 0; j < count; ++j) beam.stiffness[i][j] += b[i] * b[j];
    }
  }
}

std::string rows_as_text(const Matrix& matrix) {
  std::vector<std::string> rows;
  for (const auto& row : matrix) rows.push_back(fmt::format("[{}]", fmt::join(row, ", ")));
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

/// The mass's row, and then the followers', by their places.
std::string shape_as_text(const Rig& rig, int shape_count, const std::vector<double>& places) {
  std::map<double, int> by_place = {{rig.mass_position, 1}};
  for (int k = 0; k < std::ssize(places); ++k) by_place[places[k]] = shape_count + k + 1;
  std::vector<int> rows;
  std::vector<double> positions;
  for (const auto& [z, row] : by_place) {
    rows.push_back(row);
    positions.push_back(z * kMillimetres);
  }
  return fmt::format("{{rows: [{}], positions: [{:.12g}]}}", fmt::join(rows, ", "),
                     fmt::join(positions, ", "));
}

}  // namespace

formats::YamlNode beam_structure(const Rig& rig, int shape_count, const std::string& frequency,
                                 const std::string& forcing) {
  std::vector<double> places = places_between(rig, {rig.mass_position, rig.stop_position});
  places.push_back(rig.stop_position);
  Substructure beam = substructure(rig, shape_count, places);
  add_followers(beam);

  // The gap is this part of Delta. It scales both the stop's compression and the force's work.
  const double gap = Shapes::free(rig.stop_position / rig.mass_position);
  const std::string text = fmt::format(
      R"yaml(
frequency: {frequency}
structure:
  mass: {mass}
  stiffness: {stiffness}
  damping: {{stiffness: 2*xi}}
  points: {{{points}}}
  forces: {{{at}: "-{lever}*stop_stiffness*(max({at} - 1, 0) + min({at} + 1, 0))"}}
  loads: [{{vector: [{load}], scale: "{forcing}*{frequency}^2*cos({frequency}*t)"}}]
  modes: all
  shape: {shape}
)yaml",
      fmt::arg("frequency", frequency), fmt::arg("forcing", forcing),
      fmt::arg("mass", rows_as_text(beam.mass)),
      fmt::arg("stiffness", rows_as_text(beam.stiffness)),
      fmt::arg("points", shape_count > 1 ? "x: 1, s: 2" : "x: 1"),
      fmt::arg("at", shape_count > 1 ? "s" : "x"), fmt::arg("lever", gap * gap),
      fmt::arg("load", fmt::format("{}", fmt::join(beam.forcing, ", "))),
      fmt::arg("shape", shape_as_text(rig, shape_count, places)));
  formats::YamlNode model = formats::parse_yaml({"the structure of flexible_beam", text, true});
  model.key = "model";
  return model;
}

}  // namespace graze::beam
