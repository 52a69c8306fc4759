#include "formats/matrices/matlab.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/suggestion.hpp"

namespace graze::formats {

const MatlabVariable& choose_variable(const std::vector<MatlabVariable>& variables,
                                      const std::string& path, const std::string& name) {
  if (variables.empty()) throw InputError({path}, "the file holds no variables");
  std::vector<std::string> names;
  std::vector<const MatlabVariable*> candidates;
  for (const MatlabVariable& variable : variables) {
    const bool printable =
        std::ranges::all_of(variable.name, [](char c) { return c >= ' ' && c <= '~'; });
    if (!printable) refuse_damaged_matlab(path, "a variable's name is not text");
    names.push_back(variable.name);
    const bool chosen =
        name.empty() ? variable.unfit.empty() || variables.size() == 1 : variable.name == name;
    if (chosen) candidates.push_back(&variable);
  }
  const std::string list = fmt::format("{}", fmt::join(names, ", "));
  if (candidates.empty() && !name.empty()) {
    throw InputError({path}, fmt::format("there is no variable '{}', only {}{}", name, list,
                                         did_you_mean(name, names)));
  }
  if (candidates.empty()) {
    throw InputError({path}, fmt::format("none of the variables {} is a real matrix", list));
  }
  // A complex matrix beside a real one may well be the one that is meant.
  const bool any_complex = std::ranges::count(variables, "complex", &MatlabVariable::unfit) > 0;
  if (name.empty() && variables.size() > 1 && (candidates.size() > 1 || any_complex)) {
    throw InputError({path}, fmt::format("the file holds several variables: {}; name one", list));
  }
  const MatlabVariable& chosen = *candidates.back();
  if (!chosen.unfit.empty()) {
    throw InputError({path}, fmt::format("the variable '{}' is {}, and must be a real matrix",
                                         chosen.name, chosen.unfit));
  }
  return chosen;
}

void refuse_damaged_matlab(const std::string& path, const std::string& sign) {
  throw InputError({path}, "the MATLAB file is damaged: " + sign);
}

ColumnFiller::ColumnFiller(const std::string& path, std::int64_t rows, std::int64_t columns)
    : path_(path), builder_(path) {
  check_dense_size({path}, rows, columns);
  rows_ = static_cast<int>(rows);
  columns_ = static_cast<int>(columns);
  count_ = rows * columns;
}

ColumnFiller::ColumnFiller(const std::string& path, std::int64_t rows,
                           std::vector<int> row_of_value, std::vector<int> starts)
    : path_(path),
      builder_(path),
      row_of_value_(std::move(row_of_value)),
      starts_(std::move(starts)) {
  check_matrix_size({path}, rows, std::ssize(starts_) - 1);
  rows_ = static_cast<int>(rows);
  columns_ = static_cast<int>(starts_.size() - 1);
  count_ = starts_.back();
  if (starts_.front() != 0 || !std::ranges::is_sorted(starts_) ||
      count_ > std::ssize(row_of_value_)) {
    refuse_damaged_matlab(path, "the columns of a sparse matrix do not fit its entries");
  }
}

void ColumnFiller::add(std::span<const double> values) {
  for (const double value : values.first(std::min(std::ssize(values), count_ - added_))) {
    if (starts_.empty()) {
      builder_.add(static_cast<int>(added_ % rows_), static_cast<int>(added_ / rows_), value);
    } else {
      while (starts_[column_ + 1] <= added_) ++column_;
      const int row = row_of_value_[added_];
      if (row < 0 || row >= rows_) refuse_damaged_matlab(path_, "a row is out of range");
      builder_.add(row, column_, value);
    }
    ++added_;
  }
}

SparseMatrix ColumnFiller::finish() {
  if (added_ < count_) refuse_damaged_matlab(path_, "a matrix has too few values");
  row_of_value_ = std::vector<int>();
  return builder_.finish(rows_, columns_);
}

}  // namespace graze::formats
