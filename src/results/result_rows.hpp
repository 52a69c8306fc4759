// Turns findings into rows of the result's long tables.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/table_view.hpp"
#include "results/motion_rows.hpp"
#include "results/result_format.hpp"
#include "results/result_source.hpp"
#include "study/curve_summary.hpp"
#include "study/finding.hpp"
#include "study/study.hpp"

namespace graze::results {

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
  struct OrbitRanges {
    Rows first_sample;
    Indices samples;
  };
  struct Curves : OriginColumns {
    Flags kind, closed, symmetric;
    Rows first_point;
    Indices points, free, periods, depth, turns;
    std::array<Flags, 2> reason;
    std::array<Rows, 2> message;
  };
  struct Points : OutputColumns, OrbitRanges {
    Reals coordinates, multiplier_real, multiplier_imag;
    Flags stable;
  };
  struct Special : OriginColumns, OutputColumns, OrbitRanges {
    Flags kind, stable;
    Rows curve;
    Indices point, periods;
    Reals error;
  };
  struct Robustness : OriginColumns, OutputColumns {
    Flags verdict;
    Reals limit, distance, settled_log10_p;
    Rows reason;
  };

  void add_curve(const continuation::Curve& curve);
  void add_points(const continuation::Curve& curve, Points& table, std::size_t width);
  void add_special(const continuation::Curve& curve, const continuation::SpecialPoint& point);
  void add_verdict(const study::Verdict& verdict);
  void add_orbit(OrbitRanges& table, const orbit::Orbit* orbit);
  std::int64_t message_row(const std::string& message);

  [[nodiscard]] Columns point_columns(const Points& table, std::size_t width) const;

  std::span<const study::Study> studies_;
  ColumnMaker maker_;
  bool all_orbits_;
  RowCounts next_;  ///< The rows of the result that the next curve takes.

  std::int64_t section_ = 0;

  Curves curves_;
  Points branches_, loci_;
  Special special_;
  Robustness robustness_;
  Reals phases_, states_;
  MotionRows motions_;
};

/// The space that rows take in a result.
class RowSizes {
 public:
  RowSizes(std::span<const study::Study> studies, std::span<const DerivedColumn> derived);

  [[nodiscard]] std::int64_t bytes(const RowCounts& rows) const;

 private:
  std::vector<std::int64_t> row_bytes_;  ///< In the order of RowBlock::tables.
};

}  // namespace graze::results
