#include "expression/buffer.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <new>

namespace graze::model {
namespace {

constexpr std::size_t kLine = kLanes * sizeof(double);
constexpr std::align_val_t kAlignment{kLine};

// AddressSanitizer must see every array end.
#if defined(__SANITIZE_ADDRESS__)
constexpr std::size_t kLargestKept = 0;
#else
constexpr std::size_t kLargestKept = std::size_t{1} << 17;
#endif
constexpr std::size_t kMostKept = std::size_t{4} << 20;  // Bytes, by one thread.

// Sizes are rounded up to 1, 2, 3, 4, 6, 8, 12, ... lines, which wastes at most a third.
int size_class(std::size_t bytes) {
  const std::size_t lines = (bytes - 1) / kLine;
  if (lines < 2) return static_cast<int>(lines);
  const int top = std::bit_width(lines) - 1;
  return 2 * top + static_cast<int>((lines >> (top - 1)) & 1U);
}

std::size_t class_bytes(int size) {
  return kLine * (size < 2 ? size + 1 : std::size_t(3 + size % 2) << (size / 2 - 1));
}

struct Spare {
  Spare* next;
};

// It has no destructor, so that arrays may be returned at any time. A thread that ends loses them.
struct Spares {
  std::array<Spare*, 24> first;
  std::size_t bytes;
};
thread_local Spares spares{};

}  // namespace

void* take_aligned(std::size_t bytes) {
  if (bytes - 1 >= kLargestKept) return ::operator new(bytes, kAlignment);
  const int size = size_class(bytes);
  Spare* const spare = spares.first[size];
  if (spare == nullptr) return ::operator new(class_bytes(size), kAlignment);
  spares.first[size] = spare->next;
  spares.bytes -= class_bytes(size);
  return spare;
}

void return_aligned(void* memory, std::size_t bytes) noexcept {
  if (bytes - 1 >= kLargestKept || spares.bytes > kMostKept)
    return ::operator delete(memory, kAlignment);
  const int size = size_class(bytes);
  spares.first[size] = new (memory) Spare{spares.first[size]};
  spares.bytes += class_bytes(size);
}

}  // namespace graze::model
