// A linear structure as its matrices give it:  M q'' + C q' + K q = forces at points + loads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "formats/matrices/matrix_file.hpp"

namespace graze::structure {

inline constexpr int kMostModes = 64;
inline constexpr int kMostFinerModes = 96;  ///< Of a reduction that only checks another.
inline constexpr std::int64_t kMostFactorEntries = 200'000'000;  ///< They take about 9 bytes each.

struct Term {
  formats::SparseMatrix matrix;
  std::optional<double> scale = 1;  ///< None if it depends on parameters.
};

struct Load {
  std::vector<double> vector;
  bool of_base = false;  ///< The load is then -M times the vector.
};

/// The matrices are square, and they and the vectors have one size. Rows count from 0.
struct Problem {
  Term mass;
  std::vector<Term> stiffness;
  std::vector<Term> damping = {};
  std::vector<int> points = {};  ///< Distinct rows; at least one.
  std::vector<Load> loads = {};
  std::vector<int> shape_rows = {};  ///< At which the shapes of the modes are kept.
};

/// What is wrong with one part of a Problem. `what()` leaves it to the caller to name that part.
class Fault : public std::runtime_error {
 public:
  enum class Part : std::uint8_t { mass, stiffness, damping, point, modes };

  Fault(Part where, std::size_t place, const std::string& cause)
      : std::runtime_error(cause), part(where), index(place) {}

  Part part;
  std::size_t index;  ///< In the part's list.
};

}  // namespace graze::structure
