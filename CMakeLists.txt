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

option(GRAZE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
if(GRAZE_SANITIZE)
  include(cmake/Sanitize.cmake)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
add_subdirectory(src)
add_subdirectory(apps)

find_package(GTest QUIET)
option(BUILD_TESTING "Build the tests" ${GTest_FOUND})
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
