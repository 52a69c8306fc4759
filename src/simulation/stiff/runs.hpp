// Only *_kernels.cpp files may include this.
#pragma once

#include "expression/pack.hpp"

namespace graze {
inline namespace GRAZE_PATH {

/// Covers the lanes with calls of body(first lane, Fixed<packs>). Several packs at a time share the
/// cost of a sparse matrix's indices, and their sums do not wait for one another.
template <class Body>
void in_runs(int lanes, const Body& body) {
  constexpr int kLong = 4;
  int first = 0;
  for (; first + kLong * kWidth <= lanes; first += kLong * kWidth) body(first, Fixed<kLong>{});
  for (; first < lanes; first += kWidth) body(first, Fixed<1>{});
}

}  // namespace GRAZE_PATH
}  // namespace graze
