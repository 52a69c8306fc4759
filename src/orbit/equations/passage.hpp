// What happens to a state, and to its variations, at the start of a segment.
//
// At an event c = 0 the state jumps to R(x), and the field changes from F- to F+. A neighbouring
// motion gets there earlier by c_x y / c', so a variation y is multiplied by the saltation matrix
//
//   S = R_x + (F+ - R_x F- - R_phase) c_x / c',    c' = c_x F- + c_phase.
#pragma once

#include "orbit/equations/piecewise_field.hpp"

namespace graze::orbit {

struct Passage {
  SegmentEvent event;  ///< Of the kind `none` if it changes nothing.
  Mode change = {};    ///< From the mode before.
  /// The surfaces that hold the whole orbit. Nothing else puts it on them, so here it is projected.
  std::uint64_t projected = 0;

  auto operator<=>(const Passage&) const = default;
};

/// In the state before the passage, and the mode after it.
struct PassageMap {
  Exprs state;
  Exprs saltation;  ///< By rows.
};

PassageMap map_of(const PiecewiseField& field, const Passage& passage);

}  // namespace graze::orbit
