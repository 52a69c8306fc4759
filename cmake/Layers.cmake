# GCC 12 sees overlapping copies in plain string sums, hence -Wno-restrict.
set(GRAZE_WARNINGS -Wall -Wextra -Wno-psabi -Wno-restrict)

# Optimising is most of the build's time, so a release spends it where the program spends its own.
set(GRAZE_LIGHT_OPTIMISATION $<$<CONFIG:Release>:-O1>)
set(GRAZE_FULL_OPTIMISATION "$<$<CONFIG:Release>:-O2;-ftree-vectorize>"
    $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-fvect-cost-model=dynamic>)

# No product is fused with a sum unless the code says so, and Eigen does not fit its blocks to the
# processor's caches. Either would make the last bits differ between the nodes of one job.
set(GRAZE_ARITHMETIC -ffp-contract=off -DEIGEN_NO_CPUID -fno-math-errno -fno-semantic-interposition)

# For each vector path: xsimd's name for it, and the compiler's flags. GCC 12 takes the undefined
# operands in its own AVX-512 header for mistakes.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(GRAZE_VECTOR_PATHS baseline avx2 avx512)
  set(graze_baseline sse2)
  set(graze_avx2 "fma3<xsimd::avx2>" -DGRAZE_AVX2 -mavx2 -mfma)
  set(graze_avx512 avx512f -DGRAZE_AVX512 -mavx512f -mfma -Wno-maybe-uninitialized)
else()
  set(GRAZE_VECTOR_PATHS baseline)
  set(graze_baseline default_arch)
endif()

# Adds the sources to a library once for each path. src/expression/pack.hpp says why they are
# optimised in every kind of build.
function(graze_add_kernels library)
  foreach(path ${GRAZE_VECTOR_PATHS})
    set(flags ${graze_${path}})
    list(POP_FRONT flags architecture)
    add_library(${library}_${path} OBJECT ${ARGN})
    target_include_directories(${library}_${path} PRIVATE ${PROJECT_SOURCE_DIR}/src)
    target_compile_definitions(${library}_${path} PRIVATE GRAZE_PATH=${path}
                                                          "GRAZE_ARCHITECTURE=${architecture}")
    target_compile_options(${library}_${path} PRIVATE ${GRAZE_WARNINGS} ${GRAZE_ARITHMETIC} ${flags}
                                                      $<IF:$<CONFIG:Release>,-O3,-O1>)
    target_link_libraries(${library}_${path} PRIVATE dep::xsimd dep::SLEEF dep::fmt)
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:${library}_${path}>)
    if(NOT path STREQUAL baseline)
      set_target_properties(${library}_${path} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
  endforeach()
endfunction()

# graze_layer(NAME [HOT] [PUBLIC lib...] [PRIVATE lib...]) builds src/NAME as the library graze_NAME.
function(graze_layer name)
  cmake_parse_arguments(layer "HOT" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  set(kernels ${sources})
  list(FILTER kernels INCLUDE REGEX "_kernels\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "_kernels\\.cpp$")
  add_library(graze_${name} STATIC ${sources})
  target_include_directories(graze_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
  target_compile_options(graze_${name} PRIVATE ${GRAZE_WARNINGS} ${GRAZE_ARITHMETIC})
  if(layer_HOT)
    target_compile_options(graze_${name} PRIVATE ${GRAZE_FULL_OPTIMISATION})
  else()
    target_compile_options(graze_${name} PRIVATE ${GRAZE_LIGHT_OPTIMISATION})
  endif()
  target_link_libraries(graze_${name} PUBLIC ${layer_PUBLIC} PRIVATE ${layer_PRIVATE})
  if(kernels)
    graze_add_kernels(graze_${name} ${kernels})
  endif()
endfunction()

# graze_layer_tests(NAME [lib...]) builds tests/NAME as the GoogleTest program NAME_tests.
function(graze_layer_tests name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${name}/*.cpp)
  list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  add_executable(${name}_tests ${sources})
  target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(${name}_tests PRIVATE ${GRAZE_WARNINGS} ${GRAZE_LIGHT_OPTIMISATION})
  target_compile_definitions(${name}_tests PRIVATE GRAZE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_tests PRIVATE graze_${name} GTest::gmock GTest::gtest_main ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_tests)
endfunction()

# graze_python_tests(NAME) makes a test of each tests/NAME/test_*.py. GRAZE names the program.
function(graze_python_tests name)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${name}/test_*.py)
  foreach(file ${files})
    get_filename_component(stem ${file} NAME_WE)
    string(REGEX REPLACE "^test_" "${name}." test ${stem})
    add_test(NAME ${test} COMMAND ${PROJECT_SOURCE_DIR}/tests/pytest -q -ra ${file})
    set_tests_properties(${test} PROPERTIES ENVIRONMENT GRAZE=$<TARGET_FILE:graze_program>
                                            SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
  endforeach()
endfunction()
