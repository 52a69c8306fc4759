#include "formats/table_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace graze::formats {

using hdf5::check;
using hdf5::Handle;

namespace {

Handle timeless(hid_t property_class) {
  Handle properties(H5Pcreate(property_class));
  check(H5Pset_obj_track_times(properties, false));
  return properties;
}

Handle create_file(const std::filesystem::path& path) {
  const Handle access = hdf5::file_access();
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, timeless(H5P_FILE_CREATE), access));
}

Handle type_of(const ColumnView::Values& values) {
  if (std::holds_alternative<std::span<const std::string>>(values)) return hdf5::text_type();
  const std::array numbers = {H5T_NATIVE_UINT8, H5T_NATIVE_INT32, H5T_NATIVE_INT64,
                              H5T_NATIVE_DOUBLE};
  return Handle(H5Tcopy(numbers.at(values.index())));
}

Handle create_dataset(hid_t group, const std::string& name, hid_t type,
                      const std::vector<hsize_t>& shape, H5D_alloc_time_t allocation) {
  const Handle properties = timeless(H5P_DATASET_CREATE);
  check(H5Pset_alloc_time(properties, allocation));
  const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  return Handle(H5Dcreate2(group, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT));
}

template <class Number>
void write_values(hid_t dataset, hid_t type, std::span<const Number> values) {
  if (values.empty()) return;
  check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

void write_values(hid_t dataset, hid_t type, std::span<const std::string> texts) {
  std::vector<const char*> pointers(texts.size());
  std::ranges::transform(texts, pointers.begin(), [](const auto& text) { return text.c_str(); });
  write_values<const char*>(dataset, type, pointers);
}

/// `count` of 0 means a scalar.
void write_attribute(hid_t object, const std::string& name, hid_t type, const void* data,
                     hsize_t count = 0) {
  const Handle space(count == 0 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, nullptr));
  const Handle attribute(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, data));
}

void write_attribute(hid_t object, const std::string& name, const std::string& text) {
  const char* pointer = text.c_str();
  write_attribute(object, name, hdf5::text_type(), static_cast<const void*>(&pointer));
}

/// The dimension scale of an axis, made on first use.
Handle scale_of(hid_t group, const ColumnAxis& axis) {
  if (check(H5Lexists(group, axis.name.c_str(), H5P_DEFAULT)) > 0) {
    return Handle(H5Dopen2(group, axis.name.c_str(), H5P_DEFAULT));
  }
  const bool labelled = !axis.labels.empty();
  const Handle type = labelled ? hdf5::text_type() : Handle(H5Tcopy(H5T_IEEE_F32BE));
  Handle scale = create_dataset(group, axis.name, type, {axis.size}, H5D_ALLOC_TIME_LATE);
  write_values(scale, type, axis.labels);
  // By this phrase netCDF knows an axis without values, which takes no space in the file.
  const std::string bare =
      fmt::format("This is a netCDF dimension but not a netCDF variable.{:10}", axis.size);
  check(H5DSset_scale(scale, (labelled ? axis.name : bare).c_str()));
  return scale;
}

Handle create_column(hid_t group, const ColumnView& column, std::size_t rows,
                     H5D_alloc_time_t allocation) {
  std::vector<hsize_t> shape = {rows};
  if (!column.axis.name.empty()) shape.push_back(column.axis.size);
  Handle dataset = create_dataset(group, column.name, type_of(column.values), shape, allocation);
  check(H5DSattach_scale(dataset, scale_of(group, {"row", rows}), 0));
  if (shape.size() == 2) check(H5DSattach_scale(dataset, scale_of(group, column.axis), 1));
  if (!column.meanings.empty()) {
    std::vector<std::uint8_t> flags(column.meanings.size());
    std::iota(flags.begin(), flags.end(), 0);
    write_attribute(dataset, "flag_values", H5T_NATIVE_UINT8, flags.data(), flags.size());
    write_attribute(dataset, "flag_meanings", fmt::format("{}", fmt::join(column.meanings, " ")));
  }
  return dataset;
}

}  // namespace

TableWriter::TableWriter(const std::filesystem::path& path) : file_(create_file(path)) {}

void TableWriter::set_attribute(const std::string& object, const std::string& name,
                                const std::string& text) {
  write_attribute(Handle(H5Oopen(file_, object.c_str(), H5P_DEFAULT)), name, text);
}

void TableWriter::set_attribute(const std::string& object, const std::string& name,
                                std::int32_t number) {
  write_attribute(Handle(H5Oopen(file_, object.c_str(), H5P_DEFAULT)), name, H5T_NATIVE_INT32,
                  &number);
}

void TableWriter::add_group(const std::string& name) { add_table({name, 0, {}}); }

void TableWriter::write(const TableView& table) {
  const Handle group = add_table(table);
  for (const ColumnView& column : table.columns) {
    const std::size_t size = std::visit([](auto values) { return values.size(); }, column.values);
    if (size != table.rows * column.axis.size) {
      throw std::logic_error(fmt::format("{}/{} has the wrong length", table.name, column.name));
    }
    const Handle dataset = create_column(group, column, table.rows, H5D_ALLOC_TIME_LATE);
    const Handle type = type_of(column.values);
    std::visit([&](auto values) { write_values(dataset, type, values); }, column.values);
  }
}

std::vector<std::int64_t> TableWriter::allocate(const TableView& table) {
  const Handle group = add_table(table);
  std::vector<std::int64_t> offsets;
  for (const ColumnView& column : table.columns) {
    const Handle dataset = create_column(group, column, table.rows, H5D_ALLOC_TIME_EARLY);
    offsets.push_back(table.rows > 0 ? check(std::int64_t(H5Dget_offset(dataset))) : 0);
  }
  return offsets;
}

Handle TableWriter::add_table(const TableView& table) {
  return Handle(
      H5Gcreate2(file_, table.name.c_str(), H5P_DEFAULT, timeless(H5P_GROUP_CREATE), H5P_DEFAULT));
}

}  // namespace graze::formats
