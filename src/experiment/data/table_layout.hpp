// Finds the table in a measurement file: its delimiter, its header, and which column is which.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "experiment/data/heading.hpp"
#include "formats/delimited_text.hpp"

namespace graze::experiment {

struct WantedColumn {
  enum class Sign : std::uint8_t { any, not_negative, positive };

  std::string what;    ///< For messages, such as "the frequency".
  std::string chosen;  ///< A name, or a number from 1. Empty leaves it to `rank`.
  /// How surely a heading is this column's; negative if it is not.
  std::function<int(const Heading&)> rank;
  bool required = true;
  Sign sign = Sign::any;
};

struct TableRequest {
  std::vector<WantedColumn> columns;
  int least_numbers = 2;      ///< In a row: one to three.
  std::string row_needs;      ///< What those are, for a message.
  std::string header_advice;  ///< What to do about a table with no header.
  std::string choice_advice;  ///< How to choose columns, such as "with --columns".
  bool skip_missing = false;  ///< Leave out the rows that lack a value, and do not refuse them.
};

struct TableLayout {
  struct Column {
    std::size_t index = 0;
    Heading heading;    ///< With the unit from any row of units.
    std::string title;  ///< For messages.
  };

  char delimiter = ',';
  int line = 0;  ///< Of the header, or else of the first row.
  std::optional<std::string> header;
  std::size_t first_row = 0;  ///< Among the lines. All from here on are rows or comments.
  std::size_t width = 0;      ///< Fields in a row.
  std::vector<std::optional<Column>> columns;  ///< For each that was wanted.
  std::vector<std::string> ignored;            ///< The other headings.
};

/// Throws InputError where the file leaves any of this in doubt.
TableLayout find_layout(const std::vector<formats::TextLine>& lines, const TableRequest& request,
                        const std::string& path);

}  // namespace graze::experiment
