#include "results/result_rows.hpp"

#include <algorithm>
#include <limits>

namespace graze::results {

using continuation::Curve;
using continuation::CurveKind;

namespace {

constexpr double kNotApplicable = std::numeric_limits<double>::quiet_NaN();

std::span<const double> coordinates_at(const Curve& curve, std::size_t point) {
  return std::span(curve.coordinates).subspan(point * curve.free.size(), curve.free.size());
}

void move_to_point(std::vector<double>& parameters, const Curve& curve, std::size_t point) {
  const std::span<const double> coordinates = coordinates_at(curve, point);
  for (std::size_t k = 0; k < curve.free.size(); ++k) parameters[curve.free[k]] = coordinates[k];
}

}  // namespace

Tally& Tally::operator+=(const Tally& next) {
  rows += next.rows;
  append(messages, next.messages);
  return *this;
}

RowCounts Tally::rows_without(const std::vector<study::OrbitIndex>& omitted) const {
  RowCounts left = rows;
  for (const study::OrbitIndex& point : omitted) {
    --left.special;
    left.orbits -= samples.at(point.curve).at(point.index);
  }
  return left;
}

Tally tally_of(const study::Finding& finding) {
  Tally tally;
  RowCounts& rows = tally.rows;
  bool forks = false;
  for (const Curve& curve : finding.curves) {
    (curve.kind == CurveKind::branch ? rows.branches : rows.loci) += curve.size();
    rows.special += std::ssize(curve.special);
    std::vector<int>& samples = tally.samples.emplace_back();
    for (const auto& point : curve.special) {
      rows.orbits += samples.emplace_back(orbit::sample_count(point.orbit));
      forks = forks || point.kind == continuation::PointKind::branch_point;
    }
    for (const auto& orbit : curve.orbits) rows.orbits += orbit::sample_count(orbit);
    for (const auto& end : curve.ends) tally.messages.push_back(end.message);
  }
  for (const study::Verdict& verdict : finding.verdicts) tally.messages.push_back(verdict.reason);
  if (!forks) tally.samples = {};
  std::erase(tally.messages, "");
  rows.curves = std::ssize(finding.curves);
  rows.robustness = std::ssize(finding.verdicts);
  rows.attractors = std::ssize(finding.attractors);
  if (finding.basins) {
    rows.basins = 1;
    rows.basin_motions = std::ssize(finding.basins->motions);
    rows.basin_cells = std::ssize(finding.basins->cells);
  }
  rows.messages = std::ssize(tally.messages);
  return tally;
}

RowBlock::RowBlock(std::span<const study::Study> studies, std::span<const DerivedColumn> derived,
                   const RowCounts& first)
    : studies_(studies),
      maker_(studies, derived),
      all_orbits_(std::ranges::any_of(studies, &study::Study::all_orbits)),
      next_(first) {}

void RowBlock::add(int study, const study::Finding& finding) {
  maker_.study = study;
  section_ = finding.section;
  for (const Curve& curve : finding.curves) add_curve(curve);
  for (const study::Verdict& verdict : finding.verdicts) add_verdict(verdict);
  motions_.add(maker_, studies_[study], finding, next_);
}

void RowBlock::add_curve(const Curve& curve) {
  const bool branch = curve.kind == CurveKind::branch;
  std::int64_t& next_point = branch ? next_.branches : next_.loci;
  std::vector<double> fixed = curve.parameters;
  for (const int parameter : curve.free) fixed.at(parameter) = kNotApplicable;
  maker_.add_origin(curves_, section_, fixed);
  curves_.kind.push_back(std::uint8_t(curve.kind));
  curves_.first_point.push_back(next_point);
  curves_.points.push_back(curve.size());
  append(curves_.free, curve.free);
  curves_.free.resize(curves_.kind.size() * kMaxFreeParameters, -1);
  curves_.closed.push_back(std::uint8_t(curve.closed()));
  curves_.periods.push_back(curve.span.periods);
  curves_.symmetric.push_back(std::uint8_t(curve.span.half));
  curves_.depth.push_back(curve.depth);
  maker_.add_turns(curves_.turns, curve.span.turns);
  for (std::size_t end = 0; end < 2; ++end) {
    curves_.reason[end].push_back(std::uint8_t(curve.ends[end].reason));
    curves_.message[end].push_back(message_row(curve.ends[end].message));
  }

  add_points(curve, branch ? branches_ : loci_, branch ? 1 : kMaxFreeParameters);
  for (const auto& point : curve.special) add_special(curve, point);
  next_point += curve.size();
  ++next_.curves;
}

void RowBlock::add_points(const Curve& curve, Points& table, std::size_t width) {
  std::vector<double> parameters = curve.parameters;
  for (int point = 0; point < curve.size(); ++point) {
    move_to_point(parameters, curve, point);
    maker_.add_outputs(table, parameters, curve.outputs_at(point));
    append(table.coordinates, coordinates_at(curve, point));
    table.coordinates.resize(table.amplitude.size() * width, kNotApplicable);
    if (all_orbits_) add_orbit(table, curve.orbits.empty() ? nullptr : &curve.orbits.at(point));
  }
  append(table.stable, curve.stable);
  for (const std::complex<double>& multiplier : curve.multipliers) {
    table.multiplier_real.push_back(multiplier.real());
    table.multiplier_imag.push_back(multiplier.imag());
  }
}

void RowBlock::add_special(const Curve& curve, const continuation::SpecialPoint& point) {
  std::vector<double> parameters = curve.parameters;
  move_to_point(parameters, curve, point.point);
  maker_.add_origin(special_, section_, parameters);
  maker_.add_outputs(special_, parameters, curve.outputs_at(point.point));
  add_orbit(special_, &point.orbit);
  special_.kind.push_back(std::uint8_t(point.kind));
  special_.curve.push_back(next_.curves);
  special_.point.push_back(point.point);
  special_.periods.push_back(curve.span.periods);
  special_.stable.push_back(curve.stable.at(point.point));
  special_.error.push_back(point.error);
}

void RowBlock::add_verdict(const study::Verdict& verdict) {
  maker_.add_origin(robustness_, verdict.section, verdict.parameters);
  maker_.add_outputs(robustness_, verdict.parameters, verdict.outputs);
  robustness_.verdict.push_back(std::uint8_t(verdict.fate));
  robustness_.limit.push_back(verdict.limit);
  robustness_.distance.push_back(verdict.distance);
  robustness_.settled_log10_p.push_back(verdict.settled_log10_p);
  robustness_.reason.push_back(message_row(verdict.reason));
}

void RowBlock::add_orbit(OrbitRanges& table, const orbit::Orbit* orbit) {
  const orbit::Samples samples = orbit != nullptr ? orbit::sample(*orbit) : orbit::Samples{};
  table.first_sample.push_back(orbit != nullptr ? next_.orbits : -1);
  table.samples.push_back(static_cast<std::int32_t>(samples.phases.size()));
  append(phases_, samples.phases);
  append(states_, samples.states);
  next_.orbits += std::ssize(samples.phases);
}

std::int64_t RowBlock::message_row(const std::string& message) {
  return message.empty() ? -1 : next_.messages++;
}

Columns RowBlock::point_columns(const Points& table, std::size_t width) const {
  const formats::ColumnAxis state = maker_.state_axis();
  Columns columns = {{"coordinates", table.coordinates, {"coordinate", width}},
                     {"stable", table.stable},
                     {"multiplier_real", table.multiplier_real, state},
                     {"multiplier_imag", table.multiplier_imag, state}};
  if (all_orbits_) {
    columns.push_back({"first_sample", table.first_sample});
    columns.push_back({"samples", table.samples});
  }
  return maker_.with_outputs(table, std::move(columns));
}

std::vector<formats::TableView> RowBlock::tables(const RowCounts& rows) const {
  const Columns curves = {{"kind", curves_.kind, {}, continuation::kCurveKindNames},
                          {"first_point", curves_.first_point},
                          {"points", curves_.points},
                          {"free", curves_.free, {"coordinate", kMaxFreeParameters}},
                          {"closed", curves_.closed},
                          {"periods", curves_.periods},
                          {"symmetric", curves_.symmetric},
                          {"depth", curves_.depth},
                          {"start_reason", curves_.reason[0], {}, continuation::kEndReasonNames},
                          {"end_reason", curves_.reason[1], {}, continuation::kEndReasonNames},
                          {"start_message", curves_.message[0]},
                          {"end_message", curves_.message[1]}};
  const Columns special = {{"kind", special_.kind, {}, continuation::kPointKindNames},
                           {"curve", special_.curve},
                           {"point", special_.point},
                           {"error", special_.error},
                           {"first_sample", special_.first_sample},
                           {"samples", special_.samples},
                           {"periods", special_.periods},
                           {"stable", special_.stable}};
  const Columns robustness = {{"verdict", robustness_.verdict, {}, study::kFateNames},
                              {"limit", robustness_.limit},
                              {"distance", robustness_.distance},
                              {"settled_log10_p", robustness_.settled_log10_p},
                              {"reason", robustness_.reason}};
  const Columns orbits = {{"phase", phases_}, {"states", states_, maker_.state_axis()}};
  std::vector<formats::TableView> all = {
      {"curves", rows.curves,
       maker_.with_turns(curves_.turns, maker_.with_origins(curves_, curves))},
      {"branches", rows.branches, point_columns(branches_, 1)},
      {"loci", rows.loci, point_columns(loci_, kMaxFreeParameters)},
      {"special", rows.special,
       maker_.with_origins(special_, maker_.with_outputs(special_, special))},
      {"robustness", rows.robustness,
       maker_.with_origins(robustness_, maker_.with_outputs(robustness_, robustness))},
      {"orbits", rows.orbits, orbits}};
  std::ranges::move(motions_.tables(maker_, rows), std::back_inserter(all));
  return all;
}

RowSizes::RowSizes(std::span<const study::Study> studies, std::span<const DerivedColumn> derived) {
  const RowBlock empty(studies, derived, {});
  for (const formats::TableView& table : empty.tables({})) {
    std::int64_t& bytes = row_bytes_.emplace_back(0);
    for (const formats::ColumnView& column : table.columns) bytes += column.row_bytes();
  }
}

std::int64_t RowSizes::bytes(const RowCounts& rows) const {
  std::int64_t sum = 0;
  for (std::size_t k = 0; k < row_bytes_.size(); ++k)
    sum += row_bytes_[k] * rows.*RowCounts::kTables[k];
  return sum;
}

}  // namespace graze::results
