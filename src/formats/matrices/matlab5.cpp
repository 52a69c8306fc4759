// After a header of 128 bytes, each variable is an element: a type, a length, and data padded to
// eight bytes. Its data are further elements: flags, sizes, a name, for a sparse matrix its rows
// and the starts of its columns, and the values. See MathWorks's "MAT-File Format".
#include <fmt/format.h>

#include <limits>

#include "formats/matrices/matlab.hpp"
#include "formats/matrices/matlab_stream.hpp"

namespace graze::formats {
namespace {

constexpr std::int64_t kMatlab5HeaderBytes = 128;
/// Of a name in bytes, and of a list of sizes.
constexpr std::int64_t kLongestMatlab5Field = 4096;

// The low byte of the flags is the class. Those of numbers follow the sparse one.
constexpr int kStructClass = 2, kTextClass = 4, kSparseClass = 5, kLastNumberClass = 15;
constexpr int kCellClass = 1, kOpaqueClass = 17;
constexpr std::uint32_t kLogicalFlag = 0x200, kComplexFlag = 0x800;

struct ElementTag {
  MatlabType type{};
  std::int64_t bytes = 0;
  std::int64_t padding = 0;
};

/// One variable. The constructor reads up to its name.
class Matlab5Array {
 public:
  Matlab5Array(const BinaryFile& file, const std::string& path, std::int64_t offset,
               bool big_endian)
      : stream_(file, path, offset, big_endian) {
    const ElementTag outer = take_tag();
    const bool compressed = outer.type == MatlabType::compressed;
    if (!compressed && outer.type != MatlabType::matrix) damaged("it holds more than variables");
    end_ = stream_.offset() + outer.bytes;
    stream_.enter(outer.bytes, compressed);
    if (compressed && take_tag().type != MatlabType::matrix)
      damaged("it holds more than variables");

    if (take_tag().bytes != 8) damaged("a variable has no flags");
    flags_ = stream_.take_word();
    stream_.take_word();  // The room in a sparse matrix.
    if (array_class() != kOpaqueClass) sizes_ = take_integers(kLongestMatlab5Field);
    const ElementTag name = take_tag();
    if (name.bytes > kLongestMatlab5Field) damaged("a variable's name is too long");
    name_ = stream_.take(name.bytes + name.padding).substr(0, name.bytes);
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::int64_t end() const { return end_; }

  [[nodiscard]] std::string unfit() const {
    if (array_class() == kCellClass) return "a cell array";
    if (array_class() == kStructClass) return "a struct";
    if (array_class() == kTextClass) return "text";
    if (array_class() < kSparseClass || array_class() > kLastNumberClass) return "an object";
    if ((flags_ & kComplexFlag) != 0) return "complex";
    if ((flags_ & kLogicalFlag) != 0) return "logical";
    return sizes_.size() == 2 ? "" : fmt::format("an array of {} dimensions", sizes_.size());
  }

  SparseMatrix read() {
    const bool sparse = array_class() == kSparseClass;
    ColumnFiller filler = sparse ? sparse_filler() : ColumnFiller(path(), sizes_[0], sizes_[1]);
    const ElementTag tag = take_tag();
    const std::int64_t count = count_of(tag);
    if (!sparse && count != filler.count()) damaged("a matrix's values do not fit its size");
    stream_.take_numbers(tag.type, count, [&](auto values) { filler.add(values); });
    stream_.verify();
    return filler.finish();
  }

 private:
  [[nodiscard]] const std::string& path() const { return stream_.path(); }
  [[nodiscard]] int array_class() const { return static_cast<int>(flags_ & 0xFFU); }
  [[noreturn]] void damaged(const std::string& sign) const { refuse_damaged_matlab(path(), sign); }

  ElementTag take_tag() {
    const std::uint32_t first = stream_.take_word();
    // Up to four bytes of data may share eight with their type and length.
    if (const std::int64_t bytes = first >> 16U; bytes > 0) {
      if (bytes > 4) damaged("an element has an impossible length");
      return {static_cast<MatlabType>(first & 0xFFFFU), bytes, 4 - bytes};
    }
    const std::int64_t bytes = stream_.take_word();
    return {static_cast<MatlabType>(first), bytes, (8 - bytes % 8) % 8};
  }

  [[nodiscard]] std::int64_t count_of(const ElementTag& tag) const {
    const int width = bytes_of(tag.type);
    if (width == 0 || tag.bytes % width != 0) damaged("numbers are missing from a variable");
    return tag.bytes / width;
  }

  std::vector<int> take_integers(std::int64_t most) {
    const ElementTag tag = take_tag();
    const std::int64_t count = count_of(tag);
    check_entry_count({path()}, count);
    if (count > most) damaged("a list of sizes or columns is too long");
    std::vector<int> integers;
    stream_.take_numbers(tag.type, count, [&](auto numbers) {
      for (const double number : numbers) {
        const bool fits = number >= 0 && number <= std::numeric_limits<int>::max();
        if (!fits) damaged("a size or an index is out of range");
        integers.push_back(static_cast<int>(number));
      }
    });
    stream_.take(tag.padding);
    return integers;
  }

  ColumnFiller sparse_filler() {
    check_matrix_size({path()}, sizes_[0], sizes_[1]);
    std::vector<int> rows = take_integers(kMostMatrixEntries);
    std::vector<int> starts = take_integers(sizes_[1] + 1);
    if (std::ssize(starts) != sizes_[1] + 1) damaged("a sparse matrix lacks columns");
    return {path(), sizes_[0], std::move(rows), std::move(starts)};
  }

  MatlabStream stream_;
  std::int64_t end_ = 0;
  std::uint32_t flags_ = 0;
  std::vector<int> sizes_;
  std::string name_;
};

}  // namespace

SparseMatrix read_matlab5(const BinaryFile& file, const std::string& path,
                          const std::string& name) {
  const bool big_endian = file.read(kMatlab5HeaderBytes - 2, 2) == "MI";
  std::vector<MatlabVariable> variables;
  for (std::int64_t offset = kMatlab5HeaderBytes; offset < file.size();) {
    const Matlab5Array array(file, path, offset, big_endian);
    // MATLAB keeps the insides of objects in a variable without a name.
    if (!array.name().empty()) variables.push_back({array.name(), array.unfit(), offset});
    offset = array.end();
  }
  return Matlab5Array(file, path, choose_variable(variables, path, name).offset, big_endian).read();
}

}  // namespace graze::formats
