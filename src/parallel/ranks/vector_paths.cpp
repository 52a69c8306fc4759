#include "parallel/ranks/vector_paths.hpp"

#include <stdexcept>

#include "expression/vector_path.hpp"
#include "formats/input_error.hpp"
#include "parallel/ranks/world.hpp"

namespace graze::parallel {

std::string_view own_vector_path() try {
  model::allowed_vector_path();
  return name(model::vector_path);
} catch (const std::invalid_argument& error) {
  throw formats::InputError(error.what());
}

std::string vector_paths_of_ranks() {
  const std::uint64_t used = bits_of_any_rank(std::uint64_t{1} << int(model::vector_path));
  own_vector_path();
  std::string names;
  for (int path = 0; (used >> path) != 0; ++path) {
    if (((used >> path) & 1U) != 0)
      names.append(names.empty() ? "" : ", ").append(name(model::VectorPath(path)));
  }
  return names;
}

}  // namespace graze::parallel
