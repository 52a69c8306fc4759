// The readers of matrices in text. Each takes the lines from before its first row on.
#pragma once

#include "formats/matrices/line_reader.hpp"
#include "formats/matrices/matrix_file.hpp"
#include "formats/matrices/text_layout.hpp"

namespace graze::formats {

/// Whether a comment is the first line of a Matrix Market file.
bool is_matrix_market_banner(std::string_view line);
/// `lines` stands at the banner.
SparseMatrix read_matrix_market(LineReader& lines);

/// A line for each row.
SparseMatrix read_dense_text(LineReader& lines, const TextLayout& layout);

/// Lines of "row column value".
SparseMatrix read_triplets(LineReader& lines, char delimiter);
/// A .sti or .mas file: triplets of the upper triangle, whose rows the .dof file names.
SparseMatrix read_calculix(LineReader& lines);

/// Lines of "node, direction, node, direction, value".
SparseMatrix read_abaqus_matrix(LineReader& lines, char delimiter);
/// Lines of "node, direction, value".
SparseMatrix read_abaqus_load(LineReader& lines, char delimiter);

}  // namespace graze::formats
