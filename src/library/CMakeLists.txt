# libgraze.so, for outside projects. It keeps the layers and their libraries to itself, so that such
# a project needs nothing but a C++20 compiler.
add_library(graze SHARED graze.cpp)
target_compile_options(graze PRIVATE ${GRAZE_WARNINGS} ${GRAZE_LIGHT_OPTIMISATION})
target_compile_features(graze INTERFACE cxx_std_20)
target_link_libraries(graze PRIVATE graze_parallel)
target_link_options(graze PRIVATE LINKER:--no-undefined)
set_target_properties(graze PROPERTIES VERSION ${PROJECT_VERSION}
                                       SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
