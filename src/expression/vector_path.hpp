// The choice of vector instructions, made when the program starts.
//
// A file named *_kernels.cpp is compiled once for each path. A kernel is declared as
//
//   template <model::VectorPath> void scale(double* values, int count);
//
// defined in such a file as `GRAZE_KERNEL void scale<kPath>(...)`, and called as
// `GRAZE_ON_PATH(scale, values, count)` from an ordinary source file. pack.hpp has the rules for
// writing one.
#pragma once

#include <cstdint>
#include <string_view>

namespace graze::model {

/// In order of width. The baseline is what every processor of the family has: SSE2, or ARM's NEON.
enum class VectorPath : std::uint8_t { baseline, avx2, avx512 };

std::string_view name(VectorPath path);

/// The widest that this processor can run.
VectorPath widest_vector_path();

/// That, but no wider than the environment variable GRAZE_SIMD names. Throws std::invalid_argument
/// if it names none.
VectorPath allowed_vector_path();

/// The path in use: the allowed one, or the widest if GRAZE_SIMD is wrong.
extern const VectorPath vector_path;

}  // namespace graze::model

#if defined(__x86_64__)
#define GRAZE_ON_PATH(kernel, ...)                                     \
  (::graze::model::vector_path == ::graze::model::VectorPath::avx2     \
       ? kernel<::graze::model::VectorPath::avx2>(__VA_ARGS__)         \
   : ::graze::model::vector_path == ::graze::model::VectorPath::avx512 \
       ? kernel<::graze::model::VectorPath::avx512>(__VA_ARGS__)       \
       : kernel<::graze::model::VectorPath::baseline>(__VA_ARGS__))
#else
#define GRAZE_ON_PATH(kernel, ...) kernel<::graze::model::VectorPath::baseline>(__VA_ARGS__)
#endif
