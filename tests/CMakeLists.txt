graze_find(GTest "libgtest-dev libgmock-dev")

graze_layer_tests(model)
graze_layer_tests(orbit)
graze_layer_tests(beam)
graze_layer_tests(io)
graze_python_tests(cli)
graze_python_tests(postprocess)
