// Tells a dense matrix from a list of entries, which may have as many columns.
#include <algorithm>
#include <array>
#include <set>

#include "formats/matrices/field_reader.hpp"
#include "formats/matrices/text_layout.hpp"

namespace graze::formats {
namespace {

bool names_triplets(const TextCells& heading) {
  const std::string row = lower_case(heading[0]);
  const std::string column = lower_case(heading[1]);
  return (row == "i" && column == "j" && lower_case(heading[2]) != "k") ||
         (row.starts_with("row") && column.starts_with("col"));
}

/// Whether a line is `count` whole numbers and a value.
bool has_indices(const TextCells& cells, std::size_t count) {
  return cells.size() == count + 1 &&
         std::all_of(cells.begin(), cells.end() - 1,
                     [](const std::string& cell) { return parse_whole(cell).has_value(); });
}

/// A fault in a few lines must not change the format, and with it the message.
bool mostly_has_indices(TextRows rows, std::size_t count) {
  const auto fits = [&](const TextCells& cells) { return has_indices(cells, count); };
  return fits(rows[0]) && 2 * std::ranges::count_if(rows, fits) > std::ssize(rows);
}

bool is_symmetric_table(TextRows rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].size() != rows.size()) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (parse_decimal(rows[i][j]) != parse_decimal(rows[j][i])) return false;
    }
  }
  return true;
}

bool are_abaqus_lines(TextRows rows, const std::string& path) {
  if (!mostly_has_indices(rows, 4)) return false;
  if (lower_case(path).ends_with(".mtx")) return true;
  const auto is_diagonal = [](const TextCells& cells) {
    const auto at = [&](int k) { return parse_whole(cells[k]); };
    return has_indices(cells, 4) && at(0) == at(2) && at(1) == at(3) && at(1) > 0;
  };
  const auto has_zero_index = [](const TextCells& cells) {
    return std::any_of(cells.begin(), cells.end() - 1,
                       [](const auto& cell) { return parse_whole(cell) == 0; });
  };
  if (rows.size() == 1 || std::ranges::none_of(rows, is_diagonal)) return false;
  return rows.size() > 6 ||
         (std::ranges::none_of(rows, has_zero_index) && !is_symmetric_table(rows));
}

/// Up to three lines of three numbers are triplets only if they make sense as such.
bool few_lines_are_triplets(TextRows rows, const std::string& path) {
  std::set<std::array<std::int64_t, 2>> places;
  std::set<std::int64_t> indices;
  std::size_t diagonal = 0;
  for (const TextCells& cells : rows) {
    if (!has_indices(cells, 2)) return false;
    const std::array place{*parse_whole(cells[0]), *parse_whole(cells[1])};
    if (!places.insert(place).second) return false;
    indices.insert(place.begin(), place.end());
    diagonal += place[0] == place[1] ? 1 : 0;
  }
  if (rows.size() == 1 || diagonal == 0 || *indices.begin() < 0) return false;
  if (rows.size() == 2) return true;

  const bool symmetric = is_symmetric_table(rows);
  const bool full_diagonal = diagonal == indices.size();
  if (*indices.begin() == 0) return full_diagonal && !symmetric;
  if (symmetric != full_diagonal) return full_diagonal;
  throw InputError({path},
                   "this could be a 3 by 3 matrix or three entries of a sparse one; put the line "
                   "'a b c' above a matrix, or 'row column value' above entries");
}

}  // namespace

TextKind find_text_kind(TextRows heading, TextRows rows, const std::string& path) {
  const bool named = !heading.empty() && heading.back().size() == 3;
  if (named && names_triplets(heading.back())) return TextKind::triplets;
  if (named && lower_case(heading.back()[0]) == "node") return TextKind::abaqus_load;
  // A dense matrix is square or a vector, so more lines than columns are a list of entries.
  if (are_abaqus_lines(rows, path)) return TextKind::abaqus_matrix;
  if (!mostly_has_indices(rows, 2)) return TextKind::dense;
  if (rows.size() == 4 && counts_from(0, rows[0])) return TextKind::dense;  // pandas's header.
  if (rows.size() > 3) return TextKind::triplets;
  return !named && few_lines_are_triplets(rows, path) ? TextKind::triplets : TextKind::dense;
}

}  // namespace graze::formats
