#pragma once

#include <string>
#include <string_view>

namespace graze::parallel {

/// The name of this process's model::VectorPath. Throws a formats::InputError if GRAZE_SIMD is
/// wrong.
std::string_view own_vector_path();

/// Every rank calls this, and learns the paths that any of them uses, such as "avx2, avx512".
std::string vector_paths_of_ranks();

}  // namespace graze::parallel
