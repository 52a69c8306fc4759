// Writes tables as HDF5 groups, following the conventions of netCDF-4.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "formats/hdf5.hpp"
#include "formats/table_view.hpp"

namespace graze::formats {

/// Throws hdf5::Error. The same calls give the same bytes: the file holds no times.
class TableWriter {
 public:
  explicit TableWriter(const std::filesystem::path& path);

  /// `object` is a path in the file.
  void set_attribute(const std::string& object, const std::string& name, const std::string& text);
  void set_attribute(const std::string& object, const std::string& name, std::int32_t number);

  void add_group(const std::string& name);
  void write(const TableView& table);
  /// Sets aside contiguous space for `table.rows` rows of each column, and leaves it unwritten.
  /// Returns where in the file each column starts.
  std::vector<std::int64_t> allocate(const TableView& table);

  void close() { file_.close_file(); }

 private:
  hdf5::Handle add_table(const TableView& table);

  hdf5::Handle file_;
};

}  // namespace graze::formats
