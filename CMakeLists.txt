cmake_minimum_required(VERSION 3.20)
project(graze VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Bifurcation analysis of periodically forced, impacting oscillators")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# The layers go into a shared library too, and an installed program finds a cluster's libraries.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Most of a file's compile time goes to the libraries' headers, which a batch reads once.
option(CMAKE_UNITY_BUILD "Compile each target's files in batches" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12 CACHE STRING "Files in a batch; 0 is all")

# The build type Sanitize. Any finding ends the program, so that it fails its test.
set(CMAKE_CXX_FLAGS_SANITIZE "-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all \
-fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS")

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
add_subdirectory(src)
add_subdirectory(apps)
include(cmake/Install.cmake)

find_package(GTest QUIET)
if(TARGET GTest::gmock)
  set(has_googletest ON)
endif()
option(BUILD_TESTING "Build the tests" ${has_googletest})
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_subdirectory(bench)
endif()
