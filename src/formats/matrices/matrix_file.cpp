#include "formats/matrices/matrix_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <system_error>
#include <utility>

#include "formats/matrices/matlab.hpp"
#include "formats/matrices/text_formats.hpp"

namespace graze::formats {
namespace {

/// Files that people will try, by their first bytes, and what to do instead.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kForeignFiles{{
    {"\x1F\x8B", "this is a gzip file; unpack it first"},
    {"PK\x03\x04", "this is a zip file, such as .xlsx or .npz; save as CSV or Matrix Market"},
    {"\x93NUMPY", "this is a .npy file; save the matrix with scipy.io.mmwrite or numpy.savetxt"},
    {"\x89HDF", "this is an HDF5 file, but not MATLAB's; save the matrix as Matrix Market"},
    {"version https://git-lfs", "this is only a pointer to the file; fetch it with 'git lfs pull'"},
}};

SparseMatrix read_matrix_text(const std::string& path) {
  LineReader lines(path);
  while (lines.next_filled() && lines.is_comment()) {
    if (is_matrix_market_banner(lines.line())) return read_matrix_market(lines);
  }
  lines.rewind();
  const std::string name = lower_case(path);
  if (name.ends_with(".sti") || name.ends_with(".mas")) return read_calculix(lines);
  if (name.ends_with(".dof")) {
    throw InputError({path}, "this file only names rows; the matrices are in .sti and .mas");
  }

  const TextLayout layout = find_text_layout(lines);
  switch (layout.kind) {
    case TextKind::triplets:
      return read_triplets(lines, layout.delimiter);
    case TextKind::abaqus_matrix:
      return read_abaqus_matrix(lines, layout.delimiter);
    case TextKind::abaqus_load:
      return read_abaqus_load(lines, layout.delimiter);
    case TextKind::dense:
      break;
  }
  return read_dense_text(lines, layout);
}

SparseMatrix read_any_matrix(const std::string& path, const std::string& variable) {
  const auto status = std::filesystem::status(path);
  if (is_directory(status)) throw InputError({path}, "this is a directory, not a matrix file");
  // Opening a pipe would wait, and its start could not be read twice.
  if (is_other(status)) throw InputError({path}, "a matrix must be in a regular file");

  const BinaryFile file(path, O_RDONLY);
  const std::string head = file.read(0, 128);
  // MATLAB's header ends with a version and the letters MI, as numbers of 16 bits.
  using namespace std::string_view_literals;
  const auto ends_header = [&](auto mark) { return head.size() == 128 && head.ends_with(mark); };
  if (ends_header("\0\1IM"sv) || ends_header("\1\0MI"sv)) return read_matlab5(file, path, variable);
  if (ends_header("\0\2IM"sv) || ends_header("\2\0MI"sv)) return read_matlab73(path, variable);
  if (is_matlab4(head)) return read_matlab4(file, path, variable);
  if (head.starts_with("MATLAB ") && head.find("MAT-file") != std::string::npos) {
    throw InputError({path}, "the MATLAB file is cut short or damaged in its header");
  }
  for (const auto& [magic, advice] : kForeignFiles) {
    if (head.starts_with(magic)) throw InputError({path}, std::string(advice));
  }
  if (!variable.empty()) {
    throw InputError(
        {path}, fmt::format("this is not a MATLAB file, so it has no variable '{}'", variable));
  }
  return read_matrix_text(path);
}

}  // namespace

SparseMatrix read_matrix_file(const std::string& path, const std::string& variable) {
  try {
    return read_any_matrix(path, variable);
  } catch (const std::system_error& error) {
    throw InputError({path}, "cannot be read: " + error.code().message());
  }
}

}  // namespace graze::formats
