find_package(GTest REQUIRED)

graze_layer_tests(model)
graze_layer_tests(orbit)
graze_layer_tests(beam)
