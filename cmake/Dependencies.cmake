# The libraries that graze needs. cmake/debian-packages.txt lists every package for `make` to install.

# Stops unless the variable FOUND is true, naming the Debian package that has the library.
function(graze_require found library package)
  if(NOT ${found})
    message(FATAL_ERROR "${library} was not found. On Debian or Ubuntu: apt-get install ${package}\n"
                        "On a cluster, load its module or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
endfunction()

# graze_find(NAME DEBIAN_PACKAGE [find_package argument...])
macro(graze_find name package)
  find_package(${name} ${ARGN} QUIET)
  graze_require(${name}_FOUND ${name} ${package})
endmacro()

# graze_find_module(NAME DEBIAN_PACKAGE module...) makes PkgConfig::NAME from the first module found.
macro(graze_find_module name package)
  pkg_search_module(${name} QUIET IMPORTED_TARGET ${ARGN})
  graze_require(${name}_FOUND ${name} ${package})
endmacro()

graze_find(PkgConfig pkgconf)
set(MPI_CXX_SKIP_MPICXX ON)
graze_find(MPI libopenmpi-dev COMPONENTS C CXX)
graze_find(Eigen3 libeigen3-dev 3.4 NO_MODULE)
graze_find(fmt libfmt-dev)
graze_find(CLI11 libcli11-dev 2)
graze_find(cereal libcereal-dev)
graze_find(ZLIB zlib1g-dev)
graze_find_module(PETSC libpetsc-real-dev PETSc petsc)
graze_find_module(SLEEF libsleef-dev sleef)
graze_find_module(YAML libyaml-cpp-dev yaml-cpp)
graze_find_module(XXHASH libxxhash-dev libxxhash)
# The build that PETSc links. Debian's serial one must not be mixed with it.
graze_find_module(HDF5 libhdf5-openmpi-dev hdf5-openmpi hdf5)
find_library(HDF5_HL_LIBRARY hdf5_hl HINTS ${HDF5_LIBRARY_DIRS})
graze_require(HDF5_HL_LIBRARY "HDF5's high-level library" libhdf5-openmpi-dev)
