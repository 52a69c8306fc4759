// The rows of the tables that time integration fills: attractors and basins.
#pragma once

#include "results/columns.hpp"
#include "results/row_counts.hpp"
#include "study/finding.hpp"
#include "study/study.hpp"

namespace graze::results {

class MotionRows {
 public:
  /// `next` counts the result's rows before these, and is advanced.
  void add(const ColumnMaker& maker, const study::Study& study, const study::Finding& finding,
           RowCounts& next);
  [[nodiscard]] std::vector<formats::TableView> tables(const ColumnMaker& maker,
                                                       const RowCounts& rows) const;

 private:
  struct Motions : OutputColumns {
    Flags kind;
    Indices periods, turns;
    Reals share, lyapunov;
  };
  struct Attractors : Motions, OriginColumns {
    Rows curve;
    Indices starts;
    Flags key;
  };
  struct Basins : OriginColumns {
    Indices states, counts, motions;
    Reals low, high, start;
    Rows first_cell, first_motion;
  };

  void add_basins(const ColumnMaker& maker, const study::Study& study, const study::BasinMap& map);
  static Columns columns_of(const ColumnMaker& maker, const Motions& table, Columns more);

  Attractors attractors_;
  Basins basins_;
  Motions motions_;
  Reals motion_states_;
  Indices cells_;
};

}  // namespace graze::results
