// A pack is one vector register of doubles. Only *_kernels.cpp files may include this.
//
// A kernel gives the same bits with AVX2 and with AVX-512, because
//   - each lane does the same operations at any width;
//   - the compiler fuses no product with a sum, so only `fused` does;
//   - a sum across lanes is taken by LaneSum, in one order.
//
// A kernel must inline all that it calls from headers, or the linker might give its copy of, say,
// std::max to a processor that cannot run it. GRAZE_KERNEL sees to that, and
// tests/cli/test_vector_paths.py checks it. So kernels allocate nothing and throw nothing.
#pragma once

#include <array>
#include <cmath>
#include <type_traits>
#include <utility>
#include <xsimd/xsimd.hpp>

#include "expression/buffer.hpp"
#include "expression/vector_path.hpp"

#define GRAZE_KERNEL \
  template <>        \
  [[gnu::flatten]]

namespace graze {
inline namespace GRAZE_PATH {

inline constexpr model::VectorPath kPath = model::VectorPath::GRAZE_PATH;

using Pack = xsimd::batch<double, xsimd::GRAZE_ARCHITECTURE>;
inline constexpr int kWidth = Pack::size;

inline Pack load(const double* values) { return Pack::load_unaligned(values); }
inline void store(double* values, Pack pack) { pack.store_unaligned(values); }
/// Of a Buffer that only kernels read.
inline Pack* packs(double* values) { return reinterpret_cast<Pack*>(values); }

/// a b + c, rounded once where the path has such an instruction.
inline Pack fused(Pack a, Pack b, Pack c) {
#if defined(GRAZE_AVX512)
  return _mm512_fmadd_pd(a, b, c);  // xsimd 8 would round twice.
#else
  return xsimd::fma(a, b, c);
#endif
}

/// c - a b, likewise.
inline Pack fused_less(Pack a, Pack b, Pack c) {
#if defined(GRAZE_AVX512)
  return _mm512_fnmadd_pd(a, b, c);
#elif defined(GRAZE_AVX2)
  return xsimd::fnma(a, b, c);
#else
  return c - a * b;
#endif
}

inline double fused(double a, double b, double c) {
  return kPath == model::VectorPath::baseline ? a * b + c : std::fma(a, b, c);
}

/// Adds up entries that come kLanes at a time, in the same order at any width.
class LaneSum {
 public:
  /// Adds the product of the two packs that factors(k) returns, for each pack's first index k.
  template <class Factors>
  void add_products(int count, const Factors& factors) {
    for (int first = 0; first < count; first += model::kLanes) {
      for (int part = 0; part < kParts; ++part) {
        const auto [a, b] = factors(first + part * kWidth);
        parts_[part] = fused(a, b, parts_[part]);
      }
    }
  }

  [[nodiscard]] double total() const {
    std::array<double, model::kLanes> p;
    for (int part = 0; part < kParts; ++part) store(&p[part * kWidth], parts_[part]);
    return ((p[0] + p[4]) + (p[2] + p[6])) + ((p[1] + p[5]) + (p[3] + p[7]));
  }

 private:
  static constexpr int kParts = model::kLanes / kWidth;
  std::array<Pack, kParts> parts_ = [] {
    std::array<Pack, kParts> zeros;
    zeros.fill(Pack(0.0));
    return zeros;
  }();
};

template <int Count>
using Fixed = std::integral_constant<int, Count>;

/// Calls body(k) for k from 0 to below `count`. If that is Fixed, then so is each k.
template <class Body>
void for_each_index(int count, const Body& body) {
  for (int k = 0; k < count; ++k) body(k);
}
template <int Count, class Body>
void for_each_index(Fixed<Count> /*count*/, const Body& body) {
  [&]<int... K>(std::integer_sequence<int, K...>) { (body(Fixed<K>{}), ...); }
  (std::make_integer_sequence<int, Count>{});
}

/// Calls body(count) with a compile-time constant if `count` is one of `Usual`, so that loops of
/// that length are unrolled, and otherwise with the int.
template <int... Usual, class Body>
void with_count(int count, const Body& body) {
  if (!((count == Usual && (body(Fixed<Usual>{}), true)) || ...)) body(count);
}

}  // namespace GRAZE_PATH
}  // namespace graze
