# The judge shares no code with graze, so it links none of the layers.
file(GLOB judge_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/judge/*.cpp)
add_executable(sweep_judge ${judge_sources})
target_compile_features(sweep_judge PRIVATE cxx_std_20)
target_compile_options(sweep_judge PRIVATE -O2 -Wall -Wextra)
target_link_libraries(sweep_judge PRIVATE dep::Eigen)
