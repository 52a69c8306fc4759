// Each variable is five words (a code, rows, columns, whether it is complex, the length of its
// name), the name, and the values. The code's decimal digits are the byte order, 0, the type of the
// values, and 0 for dense, 1 for text or 2 for sparse.
#include <array>
#include <cmath>

#include "formats/matrices/matlab.hpp"
#include "formats/matrices/matlab_stream.hpp"

namespace graze::formats {
namespace {

constexpr std::array kMatlab4Types{MatlabType::float64, MatlabType::float32, MatlabType::int32,
                                   MatlabType::int16,   MatlabType::uint16,  MatlabType::uint8};
constexpr std::uint32_t kLongestMatlab4Name = 255;

struct Matlab4Header {
  MatlabVariable variable;
  MatlabType type{};
  bool sparse = false;
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t end = 0;
};

/// Codes of that order are from 1000 to 1052.
bool is_big_endian_matlab4(std::string_view head) { return head[2] != '\0'; }

Matlab4Header take_matlab4_header(MatlabStream& stream) {
  Matlab4Header header;
  header.variable.offset = stream.offset();
  const std::uint32_t code = stream.take_word() % 1000;
  header.rows = stream.take_word();
  header.columns = stream.take_word();
  const bool complex = stream.take_word() != 0;
  const std::uint32_t name_bytes = stream.take_word();
  if (code / 10 >= kMatlab4Types.size() || code % 10 > 2 || name_bytes > kLongestMatlab4Name ||
      static_cast<double>(header.rows) * static_cast<double>(header.columns) > 0x1p53) {
    refuse_damaged_matlab(stream.path(), "it holds more than variables");
  }
  const std::string name = stream.take(name_bytes);
  header.variable.name = name.substr(0, name.find('\0'));
  header.type = kMatlab4Types[code / 10];
  header.sparse = code % 10 == 2;
  if (complex || (header.sparse && header.columns != 3)) header.variable.unfit = "complex";
  if (code % 10 == 1) header.variable.unfit = "text";
  const std::int64_t bytes =
      header.rows * header.columns * bytes_of(header.type) * (complex ? 2 : 1);
  header.end = stream.offset() + bytes;
  stream.enter(bytes, false);
  return header;
}

/// It is stored as a dense table of rows, columns and values, whose last line is the size.
SparseMatrix read_sparse_matlab4(MatlabStream& stream, const Matlab4Header& header) {
  const std::string& path = stream.path();
  if (header.rows == 0) refuse_damaged_matlab(path, "a sparse matrix has no size");
  check_entry_count({path}, header.rows - 1);
  std::array<std::vector<int>, 2> indices;
  for (std::vector<int>& list : indices) {
    stream.take_numbers(header.type, header.rows, [&](auto numbers) {
      for (const double number : numbers) {
        if (!(std::abs(number) < 0x1p31)) refuse_damaged_matlab(path, "an index is out of range");
        list.push_back(static_cast<int>(number));
      }
    });
  }
  const int rows = indices[0].back();
  const int columns = indices[1].back();
  check_matrix_size({path}, rows, columns);
  MatrixBuilder builder(path);
  std::size_t next = 0;
  stream.take_numbers(header.type, header.rows - 1, [&](auto values) {
    for (const double value : values) {
      const int row = indices[0][next];
      const int column = indices[1][next++];
      if (row < 1 || row > rows || column < 1 || column > columns) {
        refuse_damaged_matlab(path, "an index is out of range");
      }
      builder.add(row - 1, column - 1, value);
    }
  });
  return builder.finish(rows, columns);
}

}  // namespace

bool is_matlab4(std::string_view head) {
  if (head.size() < 22) return false;
  const bool big_endian = is_big_endian_matlab4(head);
  const auto word = [&](std::size_t at) {
    std::uint32_t value = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      value = value << 8U | static_cast<unsigned char>(head[at + (big_endian ? k : 3 - k)]);
    }
    return value;
  };
  // No character of a text in UTF-32 is as small as the fourth word.
  return word(0) - (big_endian ? 1000 : 0) <= 52 && word(12) <= 1 && word(16) > 1 &&
         word(16) <= kLongestMatlab4Name;
}

SparseMatrix read_matlab4(const BinaryFile& file, const std::string& path,
                          const std::string& name) {
  const bool big_endian = is_big_endian_matlab4(file.read(0, 4));
  std::vector<MatlabVariable> variables;
  for (std::int64_t offset = 0; offset < file.size();) {
    MatlabStream stream(file, path, offset, big_endian);
    const Matlab4Header header = take_matlab4_header(stream);
    variables.push_back(header.variable);
    offset = header.end;
  }
  MatlabStream stream(file, path, choose_variable(variables, path, name).offset, big_endian);
  const Matlab4Header header = take_matlab4_header(stream);
  if (header.sparse) return read_sparse_matlab4(stream, header);
  ColumnFiller filler(path, header.rows, header.columns);
  stream.take_numbers(header.type, filler.count(), [&](auto values) { filler.add(values); });
  return filler.finish();
}

}  // namespace graze::formats
