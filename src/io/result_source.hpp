// What a result holds besides the findings: where it came from, and what a command adds to it.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "io/study_file.hpp"

namespace graze::io {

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

struct ResultSource {
  std::string name;   ///< Of the study file.
  std::string given;  ///< Its text, in UTF-8.
  /// The study with defaults and overrides filled in. It identifies a checkpoint, so it must hold
  /// all that the findings depend on, and nothing that changes from run to run.
  std::string resolved;
  std::vector<DerivedColumn> derived = {};
  std::vector<ExtraTable> tables = {};     ///< Needed on the first rank only.
  std::vector<RoleNames> role_names = {};  ///< For each study. None means the parameters' own.
};

/// With the columns and tables that the beam and its rig add.
ResultSource source_of(const StudyFile& file);

}  // namespace graze::io
