#include "expression/vector_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>

namespace graze::model {
namespace {

constexpr std::array<std::string_view, 3> kPathNames = {"baseline", "avx2", "avx512"};

VectorPath path_at_start() {
  try {
    return allowed_vector_path();
  } catch (const std::invalid_argument&) {
    return widest_vector_path();  // Whoever starts a run asks again, and can report it.
  }
}

}  // namespace

const VectorPath vector_path = path_at_start();

std::string_view name(VectorPath path) { return kPathNames.at(static_cast<std::size_t>(path)); }

VectorPath widest_vector_path() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return __builtin_cpu_supports("avx512f") ? VectorPath::avx512 : VectorPath::avx2;
#endif
  return VectorPath::baseline;
}

VectorPath allowed_vector_path() {
  const char* cap = std::getenv("GRAZE_SIMD");
  if (cap == nullptr || *cap == '\0') return widest_vector_path();
  const auto* const found = std::ranges::find(kPathNames, cap);
  if (found == kPathNames.end()) {
    throw std::invalid_argument(fmt::format(
        "the environment variable GRAZE_SIMD is '{}'; it may be avx512, avx2 or baseline", cap));
  }
  return std::min(static_cast<VectorPath>(found - kPathNames.begin()), widest_vector_path());
}

}  // namespace graze::model
