#include "results/export/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "continuation/curve.hpp"
#include "formats/delimited_text.hpp"
#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"
#include "results/export/basins.hpp"
#include "results/export/fields.hpp"
#include "results/export/orbits.hpp"
#include "results/result_format.hpp"

namespace graze::results {

namespace {

/// Rows are read a block at a time, so that memory does not grow with the result.
constexpr std::int64_t kRowsInBlock = 4096;
constexpr std::int64_t kCurvesInBlock = 32;

int index_among(const std::vector<std::string>& names, const std::string& name,
                std::string_view noun, const ResultReader& result) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<int>(found - names.begin());
  throw formats::InputError(
      {result.path()}, fmt::format("has no {} '{}', only {}{}", noun, name, fmt::join(names, ", "),
                                   formats::did_you_mean(name, names)));
}

void print_headings(formats::CsvWriter& csv, const std::vector<std::string>& headings) {
  for (const std::string& heading : headings) csv.add(heading);
}

/// Calls `print` for each block of `rows`, until the output fails.
template <class Print>
void for_each_block(formats::CsvWriter& csv, RowRange rows, std::int64_t size, Print print) {
  for (std::int64_t first = rows.first; csv.flush() && first < rows.end(); first += size) {
    print(RowRange{first, std::min(size, rows.end() - first)});
  }
}

void print_table(formats::CsvWriter& csv, const Field& field, RowRange rows,
                 const std::function<bool(std::int64_t)>& wanted = {}) {
  print_headings(csv, field.headings);
  csv.end_row();
  for_each_block(csv, rows, kRowsInBlock, [&](RowRange block) {
    const CellPrinter print = field.load(block);
    for (std::int64_t row = 0; row < block.count; ++row) {
      if (wanted && !wanted(block.first + row)) continue;
      print(csv, row);
      csv.end_row();
    }
  });
}

// The first release did not store them. It had no marks, and no other special point is stable.
Field periods_and_stability(const ResultReader& result) {
  const FieldMaker make(result, "special");
  if (result.has("special/periods")) return joined({make.plain("periods"), make.plain("stable")});
  return {{"periods", "stable"},
          [&result,
           periods = result.integers("curves/periods", result.rows("curves"))](RowRange range) {
            std::vector<std::int64_t> own = result.integers("special/curve", range);
            for (std::int64_t& value : own) value = result.at(periods, value);
            return [own](formats::CsvWriter& csv, std::size_t row) {
              csv.add(own[row]);
              csv.add(std::int64_t{0});
            };
          }};
}

Field fields_of(const ResultReader& result, const std::string& table) {
  const FieldMaker make(result, table);
  if (table == "sections") return joined({make.study(), make.section(), make.parameters()});
  if (table == "special") {
    return joined({make.study(), make.named("kind"), make.section(), make.plain("curve"),
                   make.plain("point"), make.parameters(), make.amplitudes(), make.plain("error"),
                   periods_and_stability(result)});
  }
  if (table == "attractors") {
    return joined({make.study(), make.named("kind"), make.section(),
                   make.parameters({"share", "lyapunov", "starts", "key"}), make.if_any("periods"),
                   make.amplitudes(), make.plain("share"), make.plain("lyapunov"),
                   make.if_any("curve"), make.plain("starts"), make.named("key"), make.turns()});
  }
  if (table == "robustness") {
    return joined({make.study(), make.named("verdict"), make.section(), make.parameters(),
                   make.amplitudes(), make.plain("limit"), make.plain("distance"),
                   make.plain("settled_log10_p"), make.message("reason")});
  }
  return joined({make.study(), make.named("kind"), make.section(), row_number("curve"),
                 make.parameters(), make.plain("points"), make.plain("closed"),
                 make.plain("periods"), make.plain("symmetric"), make.plain("depth"),
                 make.named("start_reason"), make.named("end_reason"),
                 make.message("start_message"), make.message("end_message"), make.turns()});
}

/// `branches` or `loci`, whose rows take most of their parameters from their curves.
class PointTable {
 public:
  PointTable(const ResultReader& result, const std::string& table)
      : result_(result), table_(table), branches_(table == "branches"), parameters_(result) {
    const FieldMaker curve(result, "curves");
    const FieldMaker point(result, table);
    leading_ = joined({curve.study(), curve.named("kind"), curve.section(), row_number("curve")});
    trailing_ = joined({point.amplitudes(), point.plain("stable"), point.multipliers()});
  }

  void print(formats::CsvWriter& csv, RowRange curves) const {
    print_headings(csv, leading_.headings);
    csv.add("point");
    print_headings(csv, parameters_.names());
    print_headings(csv, trailing_.headings);
    csv.end_row();
    for_each_block(csv, curves, kCurvesInBlock, [&](RowRange block) { print_block(csv, block); });
  }

 private:
  /// The rows of each curve in this table, counted from the first of them, and all those rows.
  [[nodiscard]] std::pair<std::vector<RowRange>, RowRange> points_of(RowRange curves) const {
    const auto kinds = result_.integers("curves/kind", curves);
    const auto firsts = result_.integers("curves/first_point", curves);
    const auto counts = result_.integers("curves/points", curves);
    std::vector<RowRange> ranges(curves.count);
    RowRange all;
    for (std::size_t curve = 0; curve < ranges.size(); ++curve) {
      if ((kinds[curve] == int(continuation::CurveKind::branch)) != branches_) continue;
      if (counts[curve] < 0) result_.damaged("a curve has a negative length");
      if (all.count == 0) all.first = firsts[curve];
      ranges[curve] = {all.count, counts[curve]};
      all.count += counts[curve];
    }
    return {ranges, all};
  }

  void print_block(formats::CsvWriter& csv, RowRange curves) const {
    const auto [ranges, points] = points_of(curves);
    if (points.count == 0) return;
    const std::size_t width = branches_ ? 1 : kMaxFreeParameters;
    const auto coordinates = result_.reals(table_ + "/coordinates", points, width);
    const auto free = result_.integers("curves/free", curves, kMaxFreeParameters);
    auto fixed = result_.reals("curves/parameters", curves, parameters_.width());
    const CellPrinter leading = leading_.load(curves);
    const CellPrinter trailing = trailing_.load(points);
    for (std::size_t curve = 0; curve < ranges.size(); ++curve) {
      auto values = std::span(fixed).subspan(curve * parameters_.width(), parameters_.width());
      for (std::int64_t row = ranges[curve].first; row < ranges[curve].end(); ++row) {
        for (std::size_t k = 0; k < width; ++k) {
          const std::int64_t parameter = free[curve * kMaxFreeParameters + k];
          if (parameter != -1) result_.at(values, parameter) = coordinates[row * width + k];
        }
        leading(csv, curve);
        csv.add(row - ranges[curve].first);
        parameters_.add(csv, values);
        trailing(csv, row);
        csv.end_row();
      }
    }
  }

  const ResultReader& result_;
  std::string table_;
  bool branches_;
  ParameterCells parameters_;
  Field leading_, trailing_;
};

void print_extra(formats::CsvWriter& csv, const ResultReader& result, const std::string& table,
                 const std::optional<std::string>& study) {
  const std::vector<std::string> columns =
      formats::split_at('\n', result.attribute(table, "columns"));
  if (columns.empty()) return;
  std::vector<Field> fields;
  fields.reserve(columns.size());
  for (const std::string& column : columns)
    fields.push_back(FieldMaker(result, table).plain(column));
  const RowRange rows = result.rows(table);
  const bool selects = study && std::ranges::find(columns, "study") != columns.end();
  const auto owners = selects ? result.texts(table + "/study", rows) : std::vector<std::string>();
  print_table(csv, joined(fields), rows,
              [&](std::int64_t row) { return !selects || owners[row] == study; });
}

}  // namespace

std::string export_csv(const std::filesystem::path& result, const std::string& table,
                       const std::optional<std::string>& study, std::ostream& out, int samples) {
  const ResultReader reader(result);
  std::vector<std::string> tables;
  for (const char* name : kExportTables) {
    if (reader.has(name)) tables.emplace_back(name);
  }
  const auto fixed_tables = std::ssize(tables);
  std::ranges::copy(reader.members("extra"), std::back_inserter(tables));
  const bool extra = index_among(tables, table, "table", reader) >= fixed_tables;
  const int chosen = study ? index_among(reader.texts("studies/name"), *study, "study", reader) : 0;
  const auto rows_of = [&](const std::string& name) {
    return study ? reader.rows_of_study(name, chosen) : reader.rows(name);
  };

  reader.check_table(table);
  formats::CsvWriter csv(out);
  if (extra) {
    print_extra(csv, reader, "extra/" + table, study);
  } else if (table == "basins") {
    for (const char* part : {"basin_motions", "basin_cells"}) reader.check_table(part);
    print_basins(csv, reader, rows_of(table));
  } else if (table == "orbits") {
    print_orbits(csv, reader, study ? std::optional(chosen) : std::nullopt, samples);
  } else if (table == "branches" || table == "loci") {
    reader.check_table("curves");
    PointTable(reader, table).print(csv, rows_of("curves"));
  } else {
    print_table(csv, fields_of(reader, table), rows_of(table));
  }
  return reader.has_lost_checksums() ? fmt::format("{} {}", reader.path(), kLostChecksums) : "";
}

}  // namespace graze::results
