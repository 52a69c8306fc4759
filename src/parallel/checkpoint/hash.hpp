#pragma once

#include <cstdint>
#include <string_view>

namespace graze::parallel {

/// XXH3, of 64 bits.
std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed = 0);

}  // namespace graze::parallel
