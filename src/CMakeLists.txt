# Each layer may use only those listed before it.
graze_layer(model PUBLIC fmt::fmt PRIVATE PkgConfig::SLEEF)
graze_layer(orbit PUBLIC graze_model PRIVATE Eigen3::Eigen)
graze_layer(beam PUBLIC fmt::fmt PRIVATE Eigen3::Eigen)
graze_layer(io PUBLIC graze_model graze_beam PRIVATE PkgConfig::YAML PkgConfig::HDF5)
