file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(graze_program ${sources})
set_target_properties(graze_program PROPERTIES OUTPUT_NAME graze
                                               RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(graze_program PRIVATE ${GRAZE_WARNINGS} ${GRAZE_LIGHT_OPTIMISATION})
target_link_libraries(graze_program PRIVATE graze_parallel graze_beam
                                            dep::CLI11 dep::PETSc MPI::MPI_CXX)
# The parser runs once, and optimising it would take longer than all its runs.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS GRAZE_VERSION="${PROJECT_VERSION}")
