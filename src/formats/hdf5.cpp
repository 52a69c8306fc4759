#include "formats/hdf5.hpp"

#include <algorithm>
#include <string>

namespace graze::formats::hdf5 {

void throw_error() {
  std::string innermost = "an HDF5 call failed";
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &innermost);
  std::ranges::replace(innermost, '\n', ' ');
  throw Error(innermost);
}

Handle file_access() {
  // The library's exit handler crashes on a file that could not be closed, as on a full disk.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // Locks fail on some cluster file systems, and a result never changes once it has its name.
  check(H5Pset_file_locking(access, false, true));
  // The oldest layout whose metadata has checksums.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  return access;
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

}  // namespace graze::formats::hdf5
