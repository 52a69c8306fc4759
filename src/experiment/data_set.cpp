#include "experiment/data_set.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/input_error.hpp"

namespace graze::experiment {
namespace {

/// By half the window's width, or by half as much again as its nearer end.
bool is_far_outside(double value, const study::Window& window) {
  const double edge = std::clamp(value, window.low, window.high);
  const double ratio = value / edge;
  return std::abs(value - edge) > (window.high - window.low) / 2 ||
         (edge != 0 && (ratio > 1.5 || ratio < 1 / 1.5));
}

std::string likely_unit(double typical, const study::Window& window) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const auto fits = [&](double value) { return value >= window.low && value <= window.high; };
  if (fits(typical / kTurn)) return " Divided by 2 pi it would be inside: is it in rad/s?";
  if (fits(typical * kTurn)) return " Times 2 pi it would be inside: is it in Hz?";
  return "";
}

/// Returns a line for the account, if there is anything to say.
std::string check_window(const MeasurementFile& file, const std::string& name,
                         const study::Window& window) {
  std::vector<double> values;
  int outside = 0;
  std::vector<int> far;
  for (std::size_t i = 0; i < file.points.size(); ++i) {
    const double value = values.emplace_back(file.points[i].varied);
    outside += static_cast<int>(value < window.low || value > window.high);
    if (is_far_outside(value, window)) far.push_back(file.lines[i]);
  }
  if (2 * far.size() > values.size()) {
    const auto [least, most] = std::ranges::minmax(values);
    throw formats::InputError(
        {file.path, far[0]},
        fmt::format("{} runs from {:.4g} to {:.4g} here, far outside the study's window from {:g} "
                    "to {:g}.{} Check the column, and its unit in the header or in --units, or "
                    "else widen 'vary'",
                    name, least, most, window.low, window.high,
                    likely_unit(median(values), window)));
  }
  return outside == 0
             ? ""
             : fmt::format("  outside the study's window of {}: {} of the points\n", name, outside);
}

}  // namespace

DataSet::DataSet(std::shared_ptr<const Apparatus> given, const std::vector<MeasurementFile>& read,
                 const study::Window& window, double weight, bool use_jumps)
    : Observations{std::move(given), {}, {}}, varied_weight(weight) {
  for (const MeasurementFile& file : read) {
    account += file.account + check_window(file, quantities().varied, window);
    points.insert(points.end(), file.points.begin(), file.points.end());
    for (const int line : file.lines) origins.push_back({static_cast<int>(files.size()), line});
    files.push_back({file.path, static_cast<int>(file.points.size()), file.synthetic});
  }
  space = apparatus->space(points, window, weight);
  std::vector<int> counts;
  for (const File& file : files) counts.push_back(file.points);
  if (use_jumps) sweeps = find_sweeps(points, counts, space);
}

bool DataSet::synthetic() const { return std::ranges::any_of(files, &File::synthetic); }

std::string DataSet::lines_of(const std::vector<int>& indices) const {
  constexpr std::size_t kMostLines = 12;
  std::vector<std::string> lines;
  for (const int i : std::span(indices).first(std::min(indices.size(), kMostLines))) {
    lines.push_back((files.size() > 1 ? files[origins[i].file].path + ":" : "") +
                    std::to_string(origins[i].line));
  }
  return fmt::format("{}{}{}",
                     files.size() > 1     ? ""
                     : indices.size() > 1 ? "lines "
                                          : "line ",
                     fmt::join(lines, ", "), indices.size() > lines.size() ? ", ..." : "");
}

std::string DataSet::about_points(const std::vector<int>& indices,
                                  const std::string& predicate) const {
  if (indices.empty()) return "";
  return fmt::format("{} of {} points ({}) {}\n", indices.size(), points.size(), lines_of(indices),
                     predicate);
}

}  // namespace graze::experiment
