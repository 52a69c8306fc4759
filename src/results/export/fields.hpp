// The ways in which a result's columns become cells of a CSV table.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "formats/csv_writer.hpp"
#include "model/model.hpp"
#include "results/result_reader.hpp"

namespace graze::results {

/// Adds the cells of one row, counted from the start of a loaded range.
using CellPrinter = std::function<void(formats::CsvWriter&, std::size_t row)>;

/// One or more neighbouring columns of an export.
struct Field {
  std::vector<std::string> headings;
  std::function<CellPrinter(RowRange)> load;
};

/// The headings that a name of the model must leave to other columns, and `own`.
std::vector<std::string> taken_headings(const ResultReader& result, std::vector<std::string> own);

/// All the model's parameters, then its aliases.
class ParameterCells {
 public:
  /// `own` are the headings that only this table has.
  explicit ParameterCells(const ResultReader& result, std::vector<std::string> own = {});
  /// For a table that is not in a result. `taken` are all its other headings.
  ParameterCells(const model::Model& model, const std::vector<std::string>& taken);

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  void add(formats::CsvWriter& csv, std::span<const double> parameters) const;

 private:
  void avoid(const std::vector<std::string>& taken);

  std::vector<std::string> names_;
  std::size_t width_;
  std::vector<std::int64_t> dividends_, divisors_;
};

/// Makes the fields of one table. `result` must outlive them.
class FieldMaker {
 public:
  FieldMaker(const ResultReader& result, std::string table);

  /// The column as it is stored.
  [[nodiscard]] Field plain(const std::string& name) const;
  /// An enumeration, by the names of its values.
  [[nodiscard]] Field named(const std::string& name) const;
  /// A row of `messages`, by its text.
  [[nodiscard]] Field message(const std::string& name) const;
  [[nodiscard]] Field study() const;
  /// An integer, or nothing for -1.
  [[nodiscard]] Field if_any(const std::string& name) const;
  [[nodiscard]] Field section() const { return if_any("section"); }
  [[nodiscard]] Field parameters(std::vector<std::string> own_headings = {}) const;
  /// One for each of the model's angles.
  [[nodiscard]] Field turns() const;
  /// The amplitude and the derived columns.
  [[nodiscard]] Field amplitudes() const;
  [[nodiscard]] Field multipliers() const;

 private:
  [[nodiscard]] std::string path_of(const std::string& name) const { return table_ + "/" + name; }
  [[nodiscard]] Field looked_up(const std::string& name, std::vector<std::string> texts) const;

  const ResultReader& result_;
  std::string table_;
};

/// The number of the row itself.
Field row_number(const std::string& heading);

/// Several fields side by side.
Field joined(std::vector<Field> fields);

}  // namespace graze::results
