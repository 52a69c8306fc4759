// What a result holds besides the findings: where it came from, and what a command adds to it.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "config/study_file.hpp"

namespace graze::results {

/// A column computed for each row of `branches`, `loci`, `special` and `robustness`.
struct DerivedColumn {
  std::string name;  ///< An identifier that is not one of the fixed columns.
  std::string unit;  ///< Empty for a pure number.
  std::string description;
  /// From the study's index, all the model's parameters and the amplitude; NaN where it does not
  /// apply. Every rank calls it, so it must be pure.
  std::function<double(int study, std::span<const double> parameters, double amplitude)> value;
};

/// A small table that `graze export` serves by its name. A text column named `study` lets
/// `--study` select its rows.
struct ExtraTable {
  struct Column {
    std::string name;  ///< Without a slash or a line break, and not `row`.
    std::variant<std::vector<double>, std::vector<std::int64_t>, std::vector<std::string>> values;
  };
  std::string name;
  std::vector<Column> columns;  ///< Of one length.
};

/// A column of an ExtraTable, with a value for each row.
template <class Rows, class Value>
ExtraTable::Column column_of(std::string name, const Rows& rows, const Value& value) {
  std::vector<std::remove_cvref_t<std::invoke_result_t<Value, decltype(rows.front())>>> values;
  values.reserve(rows.size());
  for (const auto& row : rows) values.push_back(std::invoke(value, row));
  return {std::move(name), std::move(values)};
}

struct ResultSource {
  std::string name;   ///< Of the study file.
  std::string given;  ///< Its text, in UTF-8.
  /// The study with defaults and overrides filled in. It identifies a checkpoint, so it must hold
  /// all that the findings depend on, and nothing that changes from run to run.
  std::string resolved;
  std::vector<DerivedColumn> derived = {};
  std::vector<ExtraTable> tables = {};  ///< Needed on the first rank only.
  std::vector<config::RoleNames> role_names =
      {};  ///< For each study. None means the parameters' own.
};

/// Without derived columns. A structure gives the extra tables `modes` and `shapes`.
ResultSource source_of(const config::StudyFile& file);

}  // namespace graze::results
