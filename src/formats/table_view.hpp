// Columns of plain values, as they are handed to a writer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace graze::formats {

/// The second axis of a column.
struct ColumnAxis {
  std::string name = {};  ///< Empty for a column with one value a row.
  std::size_t size = 1;
  std::span<const std::string> labels = {};
};

/// A view of some rows of a column.
struct ColumnView {
  using Values = std::variant<std::span<const std::uint8_t>, std::span<const std::int32_t>,
                              std::span<const std::int64_t>, std::span<const double>,
                              std::span<const std::string>>;

  std::string name;
  Values values;
  ColumnAxis axis = {};
  std::span<const std::string_view> meanings = {};  ///< Of an enumeration's values.

  [[nodiscard]] std::int64_t row_bytes() const {
    const auto value_size = [](auto span) { return sizeof(span[0]); };
    return static_cast<std::int64_t>(axis.size * std::visit(value_size, values));
  }
};

struct TableView {
  std::string name;
  std::int64_t rows = 0;
  std::vector<ColumnView> columns;
};

}  // namespace graze::formats
