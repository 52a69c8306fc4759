if(NOT has_googletest)
  graze_refuse("GoogleTest with GoogleMock was not found." "libgtest-dev libgmock-dev")
  graze_stop_if_unfit()
endif()

# The folders mirror those of src/. The beam is the example in most of them.
graze_layer_tests(formats dep::HDF5 ZLIB::ZLIB)
graze_layer_tests(expression graze_beam)
graze_layer_tests(model graze_beam)
graze_layer_tests(structure dep::Eigen)
graze_layer_tests(orbit)
graze_layer_tests(simulation)
graze_layer_tests(continuation graze_beam dep::PETSc MPI::MPI_CXX)
graze_layer_tests(study graze_beam)
graze_layer_tests(config graze_beam dep::Eigen)
graze_layer_tests(results)
graze_layer_tests(parallel)
graze_layer_tests(experiment graze_beam)
graze_layer_tests(beam dep::Eigen)
graze_layer_tests(library)
target_include_directories(library_tests PRIVATE ${PROJECT_SOURCE_DIR}/src)
# The layers with kernels, once more on each narrower vector path.
list(REMOVE_ITEM GRAZE_VECTOR_PATHS avx512)
foreach(layer expression orbit simulation continuation)
  foreach(path ${GRAZE_VECTOR_PATHS})
    add_test(NAME ${layer}.${path} COMMAND ${layer}_tests)
    set_tests_properties(${layer}.${path} PROPERTIES ENVIRONMENT GRAZE_SIMD=${path})
  endforeach()
endforeach()
add_executable(make_synthetic_sweeps EXCLUDE_FROM_ALL experiment/generator/make_synthetic_sweeps.cpp)
target_include_directories(make_synthetic_sweeps PRIVATE .)
target_link_libraries(make_synthetic_sweeps PRIVATE dep::fmt)
graze_python_tests(cli)
graze_python_tests(postprocess)
add_subdirectory(sweep)
graze_python_tests(sweep)
set_property(TEST sweep.sweep APPEND PROPERTY ENVIRONMENT SWEEP_JUDGE=$<TARGET_FILE:sweep_judge>)

# These never start MPI, so `make sanitize` can check them for leaks too.
set_tests_properties(formats expression model structure simulation config results beam
                     PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=1)

# The longest start first, so that none runs alone at the end.
set_tests_properties(sweep.sweep cli.resume cli.lost_node cli.ordinary_models study
                     PROPERTIES COST 1)
