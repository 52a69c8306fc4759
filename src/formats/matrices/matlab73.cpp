// Each variable is an object at the root, with its class in the attribute MATLAB_class. A dense
// matrix is a dataset with its sizes reversed. A sparse one is a group of compressed columns (`ir`,
// `jc` and `data`), with its number of rows in the attribute MATLAB_sparse.
#include <fmt/format.h>

#include <algorithm>

#include "formats/hdf5.hpp"
#include "formats/matrices/matlab.hpp"

namespace graze::formats {
namespace {

bool has_attribute(hid_t object, const char* name) {
  return hdf5::check(H5Aexists(object, name)) > 0;
}

bool has_member(hid_t group, const char* name) {
  return hdf5::check(H5Lexists(group, name, H5P_DEFAULT)) > 0;
}

hdf5::Handle single_attribute(hid_t object, const char* name) {
  hdf5::Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(hdf5::Handle(H5Aget_space(attribute))) != 1) {
    throw hdf5::Error(fmt::format("{} is not a single value", name));
  }
  return attribute;
}

std::string matlab_class(hid_t object) {
  if (!has_attribute(object, "MATLAB_class")) return "";
  const hdf5::Handle attribute = single_attribute(object, "MATLAB_class");
  const hdf5::Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0) return "";
  std::string text(H5Tget_size(type), '\0');
  hdf5::check(H5Aread(attribute, type, text.data()));
  return text.substr(0, text.find('\0'));
}

std::vector<hsize_t> dataset_sizes(hid_t dataset) {
  const hdf5::Handle space(H5Dget_space(dataset));
  std::vector<hsize_t> sizes(hdf5::check(H5Sget_simple_extent_ndims(space)));
  hdf5::check(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
  return sizes;
}

bool holds_complex(hid_t dataset) {
  return H5Tget_class(hdf5::Handle(H5Dget_type(dataset))) == H5T_COMPOUND;
}

std::string unfit_as_matrix(hid_t object) {
  const std::string kind = matlab_class(object);
  if (kind == "cell") return "a cell array";
  if (kind == "struct") return "a struct";
  if (kind == "char") return "text";
  if (kind == "logical") return "logical";
  if (kind != "double" && kind != "single" && !kind.starts_with("int") &&
      !kind.starts_with("uint")) {
    return "an object";
  }
  // The dataset of an empty matrix holds its sizes.
  if (has_attribute(object, "MATLAB_empty")) return "empty";
  if (has_attribute(object, "MATLAB_sparse")) {
    const bool complex = has_member(object, "data") &&
                         holds_complex(hdf5::Handle(H5Dopen2(object, "data", H5P_DEFAULT)));
    return complex ? "complex" : "";
  }
  if (holds_complex(object)) return "complex";
  const std::size_t dimensions = dataset_sizes(object).size();
  return dimensions == 2 ? "" : fmt::format("an array of {} dimensions", dimensions);
}

std::vector<MatlabVariable> list_matlab73(hid_t file) {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
    // MATLAB keeps the insides of cells and objects in groups such as #refs#.
    if (link->type == H5L_TYPE_HARD && *name != '#') {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    }
    return 0;
  };
  hdf5::check(H5Literate(file, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names));
  std::vector<MatlabVariable> variables;
  for (const std::string& name : names) {
    const hdf5::Handle object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
    variables.push_back({name, unfit_as_matrix(object)});
  }
  return variables;
}

template <class Number>
std::vector<Number> whole_dataset(hid_t dataset, hid_t type, const std::string& path) {
  const std::int64_t count =
      hdf5::check(H5Sget_simple_extent_npoints(hdf5::Handle(H5Dget_space(dataset))));
  check_entry_count({path}, count);
  std::vector<Number> numbers(count);
  if (count > 0) hdf5::check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()));
  return numbers;
}

/// A matrix of zeros has neither `ir` nor `data`.
template <class Number>
std::vector<Number> sparse_part(hid_t group, const char* name, hid_t type,
                                const std::string& path) {
  if (!has_member(group, name)) return {};
  return whole_dataset<Number>(hdf5::Handle(H5Dopen2(group, name, H5P_DEFAULT)), type, path);
}

SparseMatrix read_sparse_matlab73(hid_t group, const std::string& path) {
  std::int64_t rows = 0;
  hdf5::check(H5Aread(single_attribute(group, "MATLAB_sparse"), H5T_NATIVE_INT64, &rows));
  std::vector<int> starts = sparse_part<int>(group, "jc", H5T_NATIVE_INT, path);
  if (starts.empty()) refuse_damaged_matlab(path, "a sparse matrix lacks columns");
  check_matrix_size({path}, rows, std::ssize(starts) - 1);
  ColumnFiller filler(path, rows, sparse_part<int>(group, "ir", H5T_NATIVE_INT, path),
                      std::move(starts));
  filler.add(sparse_part<double>(group, "data", H5T_NATIVE_DOUBLE, path));
  return filler.finish();
}

}  // namespace

SparseMatrix read_matlab73(const std::string& path, const std::string& name) {
  try {
    const hdf5::Handle access = hdf5::file_access();
    const hdf5::Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
    const std::string chosen = choose_variable(list_matlab73(file), path, name).name;
    const hdf5::Handle object(H5Oopen(file, chosen.c_str(), H5P_DEFAULT));
    if (has_attribute(object, "MATLAB_sparse")) return read_sparse_matlab73(object, path);
    const std::vector<hsize_t> sizes = dataset_sizes(object);
    ColumnFiller filler(path, static_cast<std::int64_t>(sizes[1]),
                        static_cast<std::int64_t>(sizes[0]));
    filler.add(whole_dataset<double>(object, H5T_NATIVE_DOUBLE, path));
    return filler.finish();
  } catch (const hdf5::Error& error) {
    throw InputError({path},
                     fmt::format("the MATLAB file is cut short or damaged: {}", error.what()));
  }
}

}  // namespace graze::formats
