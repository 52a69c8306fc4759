find_package(GTest REQUIRED)

graze_layer_tests(model)
