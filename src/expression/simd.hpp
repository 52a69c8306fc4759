// Kernels work on packs of eight doubles: the same quantity in eight mesh intervals. The compiler
// maps a pack to whatever registers the processor has.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

// Compiles a function, with all that it calls, once for each generation of x86-64. The loader picks
// the version that the node can run, so one binary serves machines of mixed age.
#if defined(__x86_64__) && !defined(__clang__)
#define GRAZE_SIMD __attribute__((target_clones("avx512f", "fma", "default"), flatten))
#else
#define GRAZE_SIMD
#endif

namespace graze::model {

inline constexpr int kLanes = 8;

using Pack [[gnu::vector_size(kLanes * sizeof(double)), gnu::aligned(8), gnu::may_alias]] = double;

inline Pack* packs(double* values) { return reinterpret_cast<Pack*>(values); }
inline const Pack* packs(const double* values) { return reinterpret_cast<const Pack*>(values); }

inline double sum_of_lanes(const Pack& p) {
  return ((p[0] + p[4]) + (p[2] + p[6])) + ((p[1] + p[5]) + (p[3] + p[7]));
}

/// Keeps each pack within one cache line.
template <class T>
struct PackAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{kLanes * sizeof(double)};

  PackAllocator() = default;
  template <class U>
  explicit PackAllocator(const PackAllocator<U>& /*other*/) {}
  T* allocate(std::size_t n) { return static_cast<T*>(::operator new(n * sizeof(T), kAlignment)); }
  void deallocate(T* memory, std::size_t /*n*/) { ::operator delete(memory, kAlignment); }
  bool operator==(const PackAllocator&) const = default;
};

/// Working storage for kernels.
using Buffer = std::vector<double, PackAllocator<double>>;

}  // namespace graze::model
