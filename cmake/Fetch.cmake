# Builds the small libraries from source, as static ones that are never installed. Only SLEEF, which
# generates its code, is built by its own CMake files. Those of the others would add their options,
# tests and install rules to graze's.
include(ExternalProject)
include(${CMAKE_CURRENT_LIST_DIR}/Sources.cmake)

set(GRAZE_FETCH OFF CACHE STRING "Build small libraries from source: ON (those missing), ALL or OFF")
set_property(CACHE GRAZE_FETCH PROPERTY STRINGS OFF ON ALL)
set(GRAZE_SOURCES "" CACHE PATH "A folder to take those sources from, in place of the network")
string(TOUPPER "${GRAZE_FETCH}" GRAZE_FETCH)
set(graze_fetched "${PROJECT_BINARY_DIR}/fetched")

# Sets OUT to the folder of the library's source. If there is none, it complains and sets nothing.
function(graze_unpack out name)
  set(${out} "" PARENT_SCOPE)
  file(MAKE_DIRECTORY "${graze_fetched}")
  if(GRAZE_SOURCES AND IS_DIRECTORY "${GRAZE_SOURCES}/${name}")
    message(STATUS "${name} from ${GRAZE_SOURCES}/${name}, unchecked")
    set(${out} "${GRAZE_SOURCES}/${name}" PARENT_SCOPE)
    return()
  endif()

  graze_read_pin(${name})
  set(source "${graze_fetched}/${name}-${version}")
  if(NOT IS_DIRECTORY "${source}")
    if(GRAZE_SOURCES)
      set(folder "${GRAZE_SOURCES}")
      graze_get_archive(fault ${name} "${folder}")
    else()
      set(folder "${graze_fetched}")
      graze_get_archive(fault ${name} "${folder}" DOWNLOAD)
    endif()
    if(fault)
      graze_complain("${fault} On a machine with a network, `make sources` fills a folder. Copy "
                     "it here and name it in GRAZE_SOURCES.")
      return()
    endif()
    # Renamed when whole, so that an interrupted run leaves nothing that looks finished.
    file(REMOVE_RECURSE "${source}.part")
    file(ARCHIVE_EXTRACT INPUT "${folder}/${archive}" DESTINATION "${source}.part")
    file(GLOB top "${source}.part/*")
    file(RENAME "${top}" "${source}")
    file(REMOVE_RECURSE "${source}.part")
  endif()
  message(STATUS "${name} ${version} from its source")
  set(${out} "${source}" PARENT_SCOPE)
endfunction()

# Hidden symbols keep libgraze.so from clashing with another version in the program that loads it.
function(graze_compile_fetched name include)
  add_library(fetched_${name} STATIC ${ARGN})
  target_include_directories(fetched_${name} PRIVATE "${include}")
  target_compile_options(fetched_${name} PRIVATE -w)
  set_target_properties(fetched_${name} PROPERTIES
    UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF C_VISIBILITY_PRESET hidden
    CXX_VISIBILITY_PRESET hidden)
  target_link_libraries(dep::${name} INTERFACE fetched_${name})
endfunction()

function(graze_build_sleef source)
  set(binary "${graze_fetched}/SLEEF-build")
  set(library "${binary}/lib/libsleef.a")
  # TLFloat serves only SLEEF's tests, and would be cloned from the network.
  ExternalProject_Add(fetched_SLEEF
    SOURCE_DIR "${source}" BINARY_DIR "${binary}" PREFIX "${graze_fetched}/SLEEF-steps"
    CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release "-DCMAKE_C_COMPILER=${CMAKE_C_COMPILER}"
               "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" -DCMAKE_POSITION_INDEPENDENT_CODE=ON
               -DBUILD_SHARED_LIBS=OFF -DSLEEF_BUILD_TESTS=OFF -DSLEEF_BUILD_GNUABI_LIBS=OFF
               -DSLEEF_DISABLE_SSL=ON -DSLEEF_DISABLE_MPFR=ON -DSLEEF_DISABLE_FFTW=ON
               -DSLEEF_ENABLE_TLFLOAT=OFF --no-warn-unused-cli
    INSTALL_COMMAND "" BUILD_BYPRODUCTS "${library}"
    LOG_CONFIGURE ON LOG_BUILD ON LOG_OUTPUT_ON_FAILURE ON)
  add_dependencies(dep::SLEEF fetched_SLEEF)
  target_link_libraries(dep::SLEEF INTERFACE "${library}" m)
  target_link_options(dep::SLEEF INTERFACE LINKER:--exclude-libs,libsleef.a)
endfunction()

# graze_fetch(NAME) makes dep::NAME from the library's source.
function(graze_fetch name)
  graze_unpack(source ${name})
  if(NOT source)
    return()
  endif()
  graze_dependency(${name})
  if(name STREQUAL "SLEEF")
    graze_build_sleef("${source}")
    return()
  endif()

  set(include "${source}/include")
  if(name STREQUAL "Eigen")
    set(include "${source}")
  elseif(name STREQUAL "xxHash")
    set(include "${source}")
    graze_compile_fetched(${name} "${include}" "${source}/xxhash.c")
  elseif(name STREQUAL "fmt")
    graze_compile_fetched(${name} "${include}" "${source}/src/format.cc")
  elseif(name STREQUAL "yaml-cpp")
    file(GLOB files "${source}/src/*.cpp")
    graze_compile_fetched(${name} "${include}" ${files})
    # 0.8.0 uses uint16_t without its header, which GCC 15 no longer forgives.
    target_compile_options(fetched_${name} PRIVATE -include cstdint)
    target_compile_definitions(fetched_${name} PRIVATE YAML_CPP_STATIC_DEFINE)
    target_compile_definitions(dep::${name} INTERFACE YAML_CPP_STATIC_DEFINE)
  endif()
  target_include_directories(dep::${name} INTERFACE "${include}")
endfunction()
