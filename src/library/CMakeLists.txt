# libgraze.so, for outside projects. It keeps the layers and their libraries to itself, so that such
# a project needs nothing but a C++20 compiler.
add_library(graze_library SHARED graze.cpp model_checks.cpp)
target_compile_options(graze_library PRIVATE ${GRAZE_WARNINGS} ${GRAZE_LIGHT_OPTIMISATION})
target_compile_features(graze_library INTERFACE cxx_std_20)
target_link_libraries(graze_library PRIVATE graze_parallel graze_beam)
target_link_options(graze_library PRIVATE LINKER:--no-undefined)
set_target_properties(graze_library PROPERTIES
  OUTPUT_NAME graze EXPORT_NAME graze VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
# The sanitizers' run-time library must be the first that a program loads.
if(CMAKE_BUILD_TYPE STREQUAL Sanitize)
  target_link_options(graze_library INTERFACE -fsanitize=address,undefined)
endif()
