// Finds the table in a measurement file: its delimiter, its header, and which column is which.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "beam/measurements/column_heading.hpp"
#include "formats/delimited_text.hpp"

namespace graze::beam {

/// What the user says of the frequency, forcing and response columns. Empty leaves it to the
/// header.
struct ColumnChoice {
  std::array<std::string, 3> columns;  ///< A name, or a number from 1.
  std::array<std::string, 3> units;
};

struct MeasurementLayout {
  struct Column {
    std::size_t index = 0;
    std::string title;  ///< For messages.
    Unit unit;
    bool at_mass = false;  ///< The forcing is I, not I_l.
  };

  char delimiter = ',';
  std::optional<formats::TextLine> header;
  std::size_t first_row = 0;  ///< Among the lines. All from here on are rows or comments.
  std::size_t width = 0;      ///< Fields in a row.
  std::array<Column, 3> columns;
};

/// Throws InputError where the file leaves any of this in doubt.
MeasurementLayout find_layout(const std::vector<formats::TextLine>& lines,
                              const ColumnChoice& choice, const std::string& path);

}  // namespace graze::beam
