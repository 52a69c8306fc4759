// Turns findings into rows of the result's long tables.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/table_view.hpp"
#include "results/result_format.hpp"
#include "results/result_source.hpp"
#include "study/curve_summary.hpp"
#include "study/finding.hpp"
#include "study/study.hpp"

namespace graze::results {

/// A number of rows in each table that findings fill.
struct RowCounts {
  std::int64_t curves = 0;
  std::int64_t branches = 0;
  std::int64_t loci = 0;
  std::int64_t special = 0;
  std::int64_t robustness = 0;
  std::int64_t orbits = 0;
  std::int64_t messages = 0;

  RowCounts& operator+=(const RowCounts& other);
  template <class Archive>
  void serialize(Archive& archive) {
    archive(curves, branches, loci, special, robustness, orbits, messages);
  }
};

/// All that is needed of a finding to lay out a result.
struct Tally {
  RowCounts rows;
  std::vector<std::string> messages;
  /// Of one finding, for each curve, the samples of each special point. Empty without branch
  /// points, which alone may have to be omitted.
  std::vector<std::vector<int>> samples = {};

  [[nodiscard]] RowCounts rows_without(const std::vector<study::OrbitIndex>& omitted) const;
  Tally& operator+=(const Tally& next);
  template <class Archive>
  void serialize(Archive& archive) {
    archive(rows, messages, samples);
  }
};
Tally tally_of(const study::Finding& finding);

/// The rows of consecutive findings, column by column.
class RowBlock {
 public:
  /// `first` counts the rows that come before this block in the result. The spans must outlive it.
  RowBlock(std::span<const study::Study> studies, std::span<const DerivedColumn> derived,
           const RowCounts& first);

  void add(int study, const study::Finding& finding);

  /// Views of the block, always of the same columns in the same order. Each table's `rows` is taken
  /// from `rows`.
  [[nodiscard]] std::vector<formats::TableView> tables(const RowCounts& rows) const;

 private:
  using Reals = std::vector<double>;
  using Flags = std::vector<std::uint8_t>;
  using Indices = std::vector<std::int32_t>;
  using Rows = std::vector<std::int64_t>;

  struct Origins {
    Indices study;
    Rows section;
    Reals parameters;
  };
  struct Outputs {
    Reals amplitude;
    std::vector<Reals> derived;
  };
  struct OrbitRanges {
    Rows first_sample;
    Indices samples;
  };
  struct Curves : Origins {
    Flags kind, closed, symmetric;
    Rows first_point;
    Indices points, free, periods, depth;
    std::array<Flags, 2> reason;
    std::array<Rows, 2> message;
  };
  struct Points : Outputs, OrbitRanges {
    Reals coordinates, multiplier_real, multiplier_imag;
    Flags stable;
  };
  struct Special : Origins, Outputs, OrbitRanges {
    Flags kind, stable;
    Rows curve;
    Indices point, periods;
    Reals error;
  };
  struct Robustness : Origins, Outputs {
    Flags verdict;
    Reals limit, distance, settled_log10_p;
    Rows reason;
  };

  void add_curve(const continuation::Curve& curve);
  void add_points(const continuation::Curve& curve, Points& table, std::size_t width);
  void add_special(const continuation::Curve& curve, const continuation::SpecialPoint& point);
  void add_verdict(const study::Verdict& verdict);
  void add_origin(Origins& table, std::int64_t section, std::span<const double> parameters) const;
  void add_outputs(Outputs& table, std::span<const double> parameters,
                   std::span<const double> outputs) const;
  void add_orbit(OrbitRanges& table, const orbit::Orbit* orbit);
  std::int64_t message_row(const std::string& message);

  [[nodiscard]] std::vector<formats::ColumnView> with_origins(
      const Origins& table, std::vector<formats::ColumnView> columns) const;
  [[nodiscard]] std::vector<formats::ColumnView> with_outputs(
      const Outputs& table, std::vector<formats::ColumnView> columns) const;
  [[nodiscard]] std::vector<formats::ColumnView> point_columns(const Points& table,
                                                               std::size_t width) const;

  std::span<const DerivedColumn> derived_;
  std::vector<std::string> parameter_names_;
  std::span<const std::string> state_names_;
  bool all_orbits_;
  RowCounts next_;  ///< The rows of the result that the next curve takes.
  int study_ = 0;
  std::int64_t section_ = 0;

  Curves curves_;
  Points branches_, loci_;
  Special special_;
  Robustness robustness_;
  Reals phases_, states_;
};

/// The space that rows take in a result.
class RowSizes {
 public:
  RowSizes(std::span<const study::Study> studies, std::span<const DerivedColumn> derived);

  [[nodiscard]] std::int64_t bytes(const RowCounts& rows) const;

 private:
  std::vector<std::int64_t> row_bytes_;  ///< In the order of RowBlock::tables.
};

std::vector<std::string> parameter_names(const model::Model& model);

}  // namespace graze::results
