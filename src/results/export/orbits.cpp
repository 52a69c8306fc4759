#include "results/export/orbits.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "continuation/curve.hpp"
#include "orbit/mesh/gauss.hpp"
#include "results/export/fields.hpp"
#include "results/result_format.hpp"

namespace graze::results {
namespace {

constexpr std::int64_t kRowsInFlush = 1024;

/// An orbit's polynomials, from their nodes as orbit::sample lays them out.
class StoredOrbit {
 public:
  StoredOrbit(const ResultReader& result, RowRange rows, std::size_t states)
      : phases_(result.reals("orbits/phase", rows)),
        values_(result.reals("orbits/states", rows, states)),
        states_(states) {
    if (phases_.size() % kNodes != 1) result.damaged("an orbit has no whole intervals");
    for (std::size_t first = 0; first + kNodes < phases_.size(); first += kNodes) {
      const double length = phases_[first + kNodes] - phases_[first];
      const double second = phases_[first] + scheme_.nodes[1] * length;
      if (!(std::abs(phases_[first + 1] - second) < 1e-9))
        result.damaged("an orbit's phases are not its nodes");
      // At grazing a segment has no length, and rounding may even reverse it.
      if (length > 0) intervals_[phases_[first]] = first;
    }
    half_turns_ = std::round((phases_.back() - phases_[0]) / std::numbers::pi);
    if (intervals_.empty() || half_turns_ < 1) result.damaged("an orbit has no length");
  }

  void add_state(formats::CsvWriter& csv, double phase) const {
    const double span = half_turns_ * std::numbers::pi;
    const double laps = std::floor((phase - phases_[0]) / span);
    phase -= laps * span;
    auto interval = intervals_.upper_bound(phase);
    if (interval != intervals_.begin()) --interval;
    const auto [start, first] = *interval;
    const orbit::NodeValues basis =
        scheme_.basis((phase - start) / (phases_[first + kNodes] - start));
    // Only the half of a symmetric orbit spans an odd multiple of pi. Its other half is -x.
    const double sign = std::fmod(half_turns_, 2) != 0 ? -1 : 1;
    for (std::size_t c = 0; c < states_; ++c) {
      double value = 0;
      for (std::size_t node = 0; node < kNodes; ++node)
        value += basis.at(node) * values_[(first + node) * states_ + c];
      const double advance = values_[values_.size() - states_ + c] - sign * values_[c];
      csv.add((std::fmod(laps, 2) != 0 ? sign : 1) * value + laps * advance + 0.0);  // Not -0.
    }
  }

 private:
  static constexpr std::size_t kNodes = orbit::kUsualDegree + 1;

  const orbit::GaussScheme& scheme_ = orbit::gauss_scheme(orbit::kUsualDegree);
  std::vector<double> phases_, values_;
  std::size_t states_;
  std::map<double, std::size_t> intervals_;  ///< The first node of each, by its phase.
  double half_turns_ = 0;                    ///< The span over pi.
};

class OrbitTable {
 public:
  OrbitTable(const ResultReader& result, RowRange special, int samples)
      : result_(result),
        special_(special),
        samples_(samples),
        parameters_(result, {"phase"}),
        states_(result.texts("orbits/state")) {
    const FieldMaker curve(result, "curves");
    leading_ = joined({curve.study(), curve.section(), row_number("curve")});
  }

  void print_headings(formats::CsvWriter& csv) const {
    for (const std::string& heading : leading_.headings) csv.add(heading);
    csv.add("point");
    for (const std::string& heading : parameters_.names()) csv.add(heading);
    csv.add("phase");
    std::vector<std::string> taken = taken_headings(result_, parameters_.names());
    taken.emplace_back("phase");
    for (const std::string& state : states_)
      csv.add(std::ranges::count(taken, state) > 0 ? "state." + state : state);
    csv.end_row();
  }

  /// For rising curves, from the first of the special points'.
  void print_curve(formats::CsvWriter& csv, std::int64_t curve) {
    const bool branch = cell("curves/kind", curve) == int(continuation::CurveKind::branch);
    const std::string table = branch ? "branches" : "loci";
    const RowRange points{cell("curves/first_point", curve), cell("curves/points", curve)};
    const std::map<std::int64_t, RowRange> kept = orbits_of(curve, table, points);
    if (kept.empty()) return;

    const std::int64_t periods = cell("curves/periods", curve);
    if (periods < 1) result_.damaged("a curve has no period");
    const CellPrinter leading = leading_.load({curve, 1});
    const auto free = result_.integers("curves/free", {curve, 1}, kMaxFreeParameters);
    auto values = result_.reals("curves/parameters", {curve, 1}, parameters_.width());
    for (const auto& [point, rows] : kept) {
      const auto coordinates = result_.reals(table + "/coordinates", {points.first + point, 1},
                                             branch ? 1 : kMaxFreeParameters);
      for (std::size_t k = 0; k < coordinates.size(); ++k) {
        if (free[k] != -1) result_.at(values, free[k]) = coordinates[k];
      }
      const StoredOrbit orbit(result_, rows, states_.size());
      for (std::int64_t k = 0; k < periods * samples_; ++k) {
        if (k % kRowsInFlush == 0 && !csv.flush()) return;
        const double phase = 2 * std::numbers::pi * static_cast<double>(k) / samples_;
        leading(csv, 0);
        csv.add(point);
        parameters_.add(csv, values);
        csv.add(phase);
        orbit.add_state(csv, phase);
        csv.end_row();
      }
    }
  }

 private:
  [[nodiscard]] std::int64_t cell(const std::string& column, std::int64_t row) const {
    return result_.integers(column, {row, 1})[0];
  }

  /// By point. The orbit of a special point is stored twice where all orbits are kept.
  std::map<std::int64_t, RowRange> orbits_of(std::int64_t curve, const std::string& table,
                                             RowRange points) {
    std::map<std::int64_t, RowRange> kept;
    for (; special_.count > 0 && cell("special/curve", special_.first) == curve; --special_.count) {
      const std::int64_t row = special_.first++;
      kept[cell("special/point", row)] = {cell("special/first_sample", row),
                                          cell("special/samples", row)};
    }
    if (!result_.has(table + "/first_sample")) return kept;
    const auto firsts = result_.integers(table + "/first_sample", points);
    const auto counts = result_.integers(table + "/samples", points);
    for (std::int64_t point = 0; point < points.count; ++point) {
      if (firsts[point] >= 0) kept.try_emplace(point, RowRange{firsts[point], counts[point]});
    }
    return kept;
  }

  const ResultReader& result_;
  RowRange special_;  ///< The rows still to come, which are in the order of their curves.
  int samples_;
  ParameterCells parameters_;
  std::vector<std::string> states_;
  Field leading_;
};

}  // namespace

void print_orbits(formats::CsvWriter& csv, const ResultReader& result, std::optional<int> study,
                  int samples) {
  for (const char* part : {"curves", "special", "branches", "loci"}) result.check_table(part);
  const auto rows_of = [&](const std::string& table) {
    return study ? result.rows_of_study(table, *study) : result.rows(table);
  };
  OrbitTable table(result, rows_of("special"), samples);
  table.print_headings(csv);
  const RowRange curves = rows_of("curves");
  for (std::int64_t curve = curves.first; csv.flush() && curve < curves.end(); ++curve)
    table.print_curve(csv, curve);
}

}  // namespace graze::results
