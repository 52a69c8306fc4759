// What a text without a banner holds, judged by its first lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/delimited_text.hpp"
#include "formats/matrices/line_reader.hpp"

namespace graze::formats {

using TextCells = std::vector<std::string>;
using TextRows = std::span<const TextCells>;

enum class TextKind : std::uint8_t { dense, triplets, abaqus_matrix, abaqus_load };

struct TextLayout {
  TextKind kind = TextKind::dense;
  char delimiter = kBlanks;
  std::size_t heading_lines = 0;  ///< Titles and names of columns. Comments do not count.
  std::size_t label_columns = 0;  ///< Cells before the values of each row.
};

/// Leaves `lines` before the first row. Refuses a text that could be read in two ways.
TextLayout find_text_layout(LineReader& lines);

/// By the lines of the `heading` and the first `rows`, of which there must be one.
TextKind find_text_kind(TextRows heading, TextRows rows, const std::string& path);

/// The cells of a line, without the empty ones at its end.
std::vector<std::string> filled_cells(std::string_view line, char delimiter);

/// Whether the cells are `first`, `first + 1` and so on.
bool counts_from(int first, std::span<const std::string> cells);

}  // namespace graze::formats
