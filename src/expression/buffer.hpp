// Arrays for the kernels, which work on the same quantity in several mesh intervals at once.
#pragma once

#include <cstddef>
#include <vector>

namespace graze::model {

/// The doubles in the widest register. Meshes and batches have a multiple of this many entries, so
/// that they are the same on every processor.
inline constexpr int kLanes = 8;

inline int round_up_to_lanes(int count) { return (count + kLanes - 1) / kLanes * kLanes; }

/// Memory that starts on a cache line. Each point of a curve takes and returns dozens of arrays of
/// a few sizes, so a thread keeps some that were returned.
[[gnu::malloc]] void* take_aligned(std::size_t bytes);
void return_aligned(void* memory, std::size_t bytes) noexcept;

template <class T>
struct RecyclingAllocator {
  using value_type = T;

  RecyclingAllocator() = default;
  template <class U>
  explicit RecyclingAllocator(const RecyclingAllocator<U>& /*other*/) {}
  T* allocate(std::size_t n) { return static_cast<T*>(take_aligned(n * sizeof(T))); }
  void deallocate(T* memory, std::size_t n) { return_aligned(memory, n * sizeof(T)); }
  bool operator==(const RecyclingAllocator&) const = default;
};

template <class T>
using Array = std::vector<T, RecyclingAllocator<T>>;
using Buffer = Array<double>;

/// For working storage, which need not be cleared or shrink.
template <class Values>
void grow(Values& values, std::size_t least_size) {
  if (values.size() < least_size) values.resize(least_size);
}

}  // namespace graze::model
