add_executable(graze_kernels EXCLUDE_FROM_ALL kernels.cpp)
set_target_properties(graze_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(graze_kernels PRIVATE ${GRAZE_WARNINGS} ${GRAZE_LIGHT_OPTIMISATION})
target_link_libraries(graze_kernels PRIVATE graze_continuation benchmark::benchmark)
