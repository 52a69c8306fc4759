#pragma once

#include <array>
#include <cstdint>

namespace graze::results {

/// A number of rows in each table that findings fill.
struct RowCounts {
  std::int64_t curves = 0;
  std::int64_t branches = 0;
  std::int64_t loci = 0;
  std::int64_t special = 0;
  std::int64_t robustness = 0;
  std::int64_t orbits = 0;
  std::int64_t attractors = 0;
  std::int64_t basins = 0;
  std::int64_t basin_motions = 0;
  std::int64_t basin_cells = 0;
  std::int64_t messages = 0;

  /// In the order of RowBlock::tables, which has all but the last.
  static constexpr std::array kTables = {
      &RowCounts::curves,      &RowCounts::branches,   &RowCounts::loci,
      &RowCounts::special,     &RowCounts::robustness, &RowCounts::orbits,
      &RowCounts::attractors,  &RowCounts::basins,     &RowCounts::basin_motions,
      &RowCounts::basin_cells, &RowCounts::messages};

  [[nodiscard]] std::int64_t total() const {
    std::int64_t sum = 0;
    for (const auto table : kTables) sum += this->*table;
    return sum;
  }
  RowCounts& operator+=(const RowCounts& other) {
    for (const auto table : kTables) this->*table += other.*table;
    return *this;
  }
  template <class Archive>
  void serialize(Archive& archive) {
    for (const auto table : kTables) archive(this->*table);
  }
};

}  // namespace graze::results
