// The columns that several of the result's long tables have.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/table_view.hpp"
#include "results/result_source.hpp"

namespace graze::results {

using Reals = std::vector<double>;
using Flags = std::vector<std::uint8_t>;
using Indices = std::vector<std::int32_t>;
using Rows = std::vector<std::int64_t>;
using Columns = std::vector<formats::ColumnView>;

template <class T>
void append(std::vector<T>& column, std::span<const std::type_identity_t<T>> values) {
  column.insert(column.end(), values.begin(), values.end());
}

struct OriginColumns {
  Indices study;
  Rows section;
  Reals parameters;
};

struct OutputColumns {
  Reals amplitude;
  std::vector<Reals> derived;
};

/// Fills those columns, and adds views of them to a table's own.
class ColumnMaker {
 public:
  /// The arguments must outlive it.
  ColumnMaker(std::span<const study::Study> studies, std::span<const DerivedColumn> derived);

  int study = 0;  ///< Of the rows that are added.

  void add_origin(OriginColumns& table, std::int64_t section,
                  std::span<const double> parameters) const;
  void add_outputs(OutputColumns& table, std::span<const double> parameters,
                   std::span<const double> outputs) const;
  /// `turns` are for every state, or empty.
  void add_turns(Indices& column, std::span<const int> turns) const;

  [[nodiscard]] Columns with_origins(const OriginColumns& table, Columns columns) const;
  [[nodiscard]] Columns with_outputs(const OutputColumns& table, Columns columns) const;
  /// Only a model with angles has this column.
  [[nodiscard]] Columns with_turns(const Indices& turns, Columns columns) const;
  [[nodiscard]] formats::ColumnAxis state_axis() const {
    return {"state", model_.states.size(), model_.states};
  }

 private:
  const model::Model& model_;
  std::span<const DerivedColumn> derived_;
  std::vector<std::string> names_;  // Of the derived columns, and then of the outputs.
  /// For each study and each of those outputs, its place in orbit::Outputs, or -1.
  std::vector<std::vector<int>> places_;
  std::vector<std::string> parameter_names_;
  std::vector<std::string> angle_names_;
};

/// One of each name that the studies have, in the order in which they first come.
std::vector<model::Output> distinct_outputs(std::span<const study::Study> studies);

std::vector<std::string> parameter_names(const model::Model& model);

}  // namespace graze::results
