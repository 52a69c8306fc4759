graze_require(has_googletest "GoogleTest with GoogleMock" "libgtest-dev libgmock-dev")

graze_layer_tests(model)
graze_layer_tests(orbit)
graze_layer_tests(continuation PkgConfig::PETSC MPI::MPI_CXX)
graze_layer_tests(study)
graze_layer_tests(beam)
graze_layer_tests(experiment)
add_executable(make_synthetic_sweeps EXCLUDE_FROM_ALL experiment/generator/make_synthetic_sweeps.cpp)
target_include_directories(make_synthetic_sweeps PRIVATE .)
target_link_libraries(make_synthetic_sweeps PRIVATE fmt::fmt)
graze_layer_tests(io)
graze_python_tests(cli)
graze_python_tests(postprocess)
graze_layer_tests(parallel)

# These never start MPI, so `make sanitize` can check them for leaks too.
set_tests_properties(model beam io PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=1)
