find_package(GTest REQUIRED)

graze_layer_tests(model)
graze_layer_tests(beam)
