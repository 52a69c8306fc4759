#pragma once

#include <algorithm>
#include <span>

namespace graze::continuation {

/// A free parameter.
struct Range {
  int parameter = 0;
  double low = 0;  ///< The window in which the curve is wanted.
  double high = 0;
  double search_low = low;  ///< It is followed this far, in case it comes back.
  double search_high = high;
  bool cuts = true;  ///< Otherwise the window only sets the scale, and all that is found is wanted.
  std::span<const double> marks = {};  ///< In order. A branch gets a located point at each.

  [[nodiscard]] bool holds(double value) const { return value >= low && value <= high; }
  [[nodiscard]] bool is_marked(double value) const {
    return std::ranges::binary_search(marks, value);
  }
  [[nodiscard]] bool wants(double value) const { return !cuts || holds(value); }
};

}  // namespace graze::continuation
