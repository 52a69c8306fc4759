#include "parallel/checkpoint/hash.hpp"

#include <xxhash.h>

namespace graze::parallel {

std::uint64_t hash_of(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace graze::parallel
