#include "results/result_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "formats/delimited_text.hpp"
#include "formats/hdf5.hpp"
#include "formats/input_error.hpp"
#include "results/result_format.hpp"

namespace graze::results {

using formats::hdf5::check;
using formats::hdf5::Handle;

namespace {

constexpr const char* kNotHdf5 = "is not a graze result: it is not an HDF5 file";

formats::BinaryFile open_bytes(const std::filesystem::path& path) {
  require_readable_file(path);
  return {path, O_RDONLY};
}

// Whether the file goes on beyond the end that a superblock of version 2 gives.
bool has_trailer(const formats::BinaryFile& file) {
  constexpr std::string_view kStart = "\x89HDF\r\n\x1a\n\x02\x08";
  constexpr std::size_t kEndAddress = 28;
  std::int64_t end = 0;
  const std::string superblock = file.read(0, kEndAddress + sizeof end);
  if (superblock.size() < kEndAddress + sizeof end || !superblock.starts_with(kStart)) return false;
  std::memcpy(&end, &superblock[kEndAddress], sizeof end);
  return end < file.size();
}

Handle open_result(const std::string& path) {
  const Handle access = formats::hdf5::file_access();
  if (H5Fis_hdf5(path.c_str()) <= 0) throw formats::InputError({path}, kNotHdf5);
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
  if (file < 0)
    throw formats::InputError({path}, "is truncated or damaged; copy or compute it again");
  return Handle(file);
}

/// The rows and the values in a row.
std::array<hsize_t, 2> shape_of(hid_t space) {
  std::array<hsize_t, 2> shape = {0, 1};
  const int rank = check(H5Sget_simple_extent_ndims(space));
  if (rank != 1 && rank != 2) throw formats::hdf5::Error("it is not a column");
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

template <class T>
T read_attribute(hid_t file, const std::string& object, const std::string& name, hid_t type) {
  const Handle attribute(
      H5Aopen_by_name(file, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) {
    throw formats::hdf5::Error(name + " is not a single value");
  }
  T value{};
  check(H5Aread(attribute, type, static_cast<void*>(&value)));
  return value;
}

/// Takes over a string that HDF5 allocated.
std::string adopt(char* text) {
  std::string copy = text != nullptr ? text : "";
  H5free_memory(text);
  return copy;
}

}  // namespace

template <class Read>
auto ResultReader::guarded(const std::string& object, Read read) const {
  try {
    return read();
  } catch (const formats::hdf5::Error& error) {
    damaged(object + ": " + error.what());
  }
}

template <class T>
std::vector<T> ResultReader::read_rows(const std::string& column, hid_t type, RowRange range,
                                       std::size_t width) const {
  const Handle dataset(H5Dopen2(*file_, column.c_str(), H5P_DEFAULT));
  const Handle space(H5Dget_space(dataset));
  const std::array<hsize_t, 2> shape = shape_of(space);
  const std::array<hsize_t, 2> start = {hsize_t(range.first), 0};
  const std::array<hsize_t, 2> count = {hsize_t(range.count), width};
  if (start[0] > shape[0] || count[0] > shape[0] - start[0] || shape[1] != width) {
    throw formats::hdf5::Error("it has the wrong size");
  }
  std::vector<T> values(count[0] * width);
  if (values.empty()) return values;
  if (checksums_) {
    const auto first = static_cast<std::int64_t>(H5Dget_offset(dataset));
    const auto row = static_cast<std::int64_t>(H5Dget_storage_size(dataset) / shape[0]);
    check_bytes({first + range.first * row, first + range.end() * row});
  }
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  const Handle memory(H5Screate_simple(H5Sget_simple_extent_ndims(space), count.data(), nullptr));
  check(H5Dread(dataset, type, memory, space, H5P_DEFAULT, values.data()));
  return values;
}

void require_readable_file(const std::filesystem::path& path) {
  if (::access(path.c_str(), R_OK) != 0) {
    throw formats::InputError({path}, "cannot be read: " + std::generic_category().message(errno));
  }
  if (!std::filesystem::is_regular_file(path)) throw formats::InputError({path}, kNotHdf5);
}

ResultReader::ResultReader(const std::filesystem::path& path)
    : path_(path), bytes_(open_bytes(path)), checksums_(formats::Checksums::read(bytes_)) {
  if (checksums_) {
    checked_.resize(checksums_->body.sums.size());
    for (const formats::ByteRange& range : checksums_->outside_columns(checksums_->body.bytes))
      check_bytes(range);
  } else if (has_trailer(bytes_)) {
    throw formats::InputError({path_},
                              "is truncated, extended or damaged at its end, where its checksums "
                              "are; copy or compute it again");
  }
  file_ = std::make_unique<Handle>(open_result(path_));
  check_format();
}

void ResultReader::check_bytes(formats::ByteRange range) const {
  if (!checksums_) return;
  const formats::BlockSums blocks = checksums_->body.within(range);
  const auto first = checked_.begin() + blocks.bytes.first / blocks.block_size;
  const auto end = first + std::ssize(blocks.sums);
  if (std::find(first, end, false) == end) return;
  const std::vector<formats::ByteRange> mismatches = blocks.mismatches(bytes_);
  if (!mismatches.empty()) damaged(checksums_->describe(mismatches.front()));
  std::fill(first, end, true);
}

void ResultReader::check_table(const std::string& table) const {
  if (!checksums_) return;
  for (const formats::NamedRange& column : checksums_->columns) {
    if (column.name.starts_with(table + "/")) check_bytes(column.bytes);
  }
}

bool ResultReader::has_lost_checksums() const {
  return !checksums_ && H5Aexists(*file_, kChecksumsAttribute) > 0;
}

ResultReader::~ResultReader() = default;

void ResultReader::check_format() const {
  std::string format;
  try {
    format = adopt(read_attribute<char*>(*file_, "/", "format", formats::hdf5::text_type()));
  } catch (const formats::hdf5::Error&) {
    format = "unknown";
  }
  if (format != kResultFormat)
    throw formats::InputError({path_}, "is an HDF5 file, but not a graze result");
  const int version = guarded("format_version", [&] {
    return read_attribute<int>(*file_, "/", "format_version", H5T_NATIVE_INT);
  });
  if (version > kResultVersion) {
    throw formats::InputError({path_},
                              fmt::format("has result format {}, and this graze reads up to {}; "
                                          "use a newer graze",
                                          version, kResultVersion));
  }
}

std::string ResultReader::attribute(const std::string& object, const std::string& name) const {
  return guarded(object, [&] {
    return adopt(read_attribute<char*>(*file_, object, name, formats::hdf5::text_type()));
  });
}

std::vector<std::string> ResultReader::members(const std::string& group) const {
  std::vector<std::string> names;
  const auto keep = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  guarded(group, [&] {
    check(H5Literate_by_name(*file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, keep,
                             &names, H5P_DEFAULT));
  });
  return names;
}

bool ResultReader::has(const std::string& object) const {
  return guarded(object, [&] { return check(H5Lexists(*file_, object.c_str(), H5P_DEFAULT)) > 0; });
}

RowRange ResultReader::extent(const std::string& column) const {
  return guarded(column, [&] {
    const Handle dataset(H5Dopen2(*file_, column.c_str(), H5P_DEFAULT));
    const hsize_t count = shape_of(Handle(H5Dget_space(dataset)))[0];
    // No column is compressed, so this keeps a false size from exhausting the memory.
    if (count > std::filesystem::file_size(path_))
      throw formats::hdf5::Error("it is longer than the file");
    return RowRange{0, static_cast<std::int64_t>(count)};
  });
}

RowRange ResultReader::rows(const std::string& table) const { return extent(table + "/row"); }

RowRange ResultReader::rows_of_study(const std::string& table, int study) const {
  const auto first_row_from = [&](int wanted) {
    std::int64_t low = 0;
    for (std::int64_t high = rows(table).count; low < high;) {
      const std::int64_t middle = (low + high) / 2;
      if (integers(table + "/study", {middle, 1})[0] < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  };
  const std::int64_t first = first_row_from(study);
  return {first, first_row_from(study + 1) - first};
}

ResultReader::Type ResultReader::type(const std::string& column) const {
  return guarded(column, [&] {
    const Handle dataset(H5Dopen2(*file_, column.c_str(), H5P_DEFAULT));
    const H5T_class_t stored = H5Tget_class(Handle(H5Dget_type(dataset)));
    if (stored == H5T_STRING) return Type::text;
    return stored == H5T_INTEGER ? Type::integer : Type::real;
  });
}

std::vector<std::string> ResultReader::meanings(const std::string& column) const {
  return formats::split_at(' ', attribute(column, "flag_meanings"));
}

std::vector<std::int64_t> ResultReader::integers(const std::string& column, RowRange range,
                                                 std::size_t width) const {
  return guarded(column,
                 [&] { return read_rows<std::int64_t>(column, H5T_NATIVE_INT64, range, width); });
}

std::vector<double> ResultReader::reals(const std::string& column, RowRange range,
                                        std::size_t width) const {
  return guarded(column,
                 [&] { return read_rows<double>(column, H5T_NATIVE_DOUBLE, range, width); });
}

std::vector<std::string> ResultReader::texts(const std::string& column, RowRange range) const {
  const std::vector<char*> pointers = guarded(
      column, [&] { return read_rows<char*>(column, formats::hdf5::text_type(), range, 1); });
  std::vector<std::string> values;
  values.reserve(pointers.size());
  for (char* pointer : pointers) values.push_back(adopt(pointer));
  return values;
}

std::vector<std::string> ResultReader::texts(const std::string& column) const {
  return texts(column, extent(column));
}

void ResultReader::damaged(const std::string& detail) const {
  throw formats::InputError({path_}, "is damaged (" + detail + "); copy or compute it again");
}

}  // namespace graze::results
