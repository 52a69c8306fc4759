# Each layer may use only those listed before it.
graze_layer(model HOT PUBLIC fmt::fmt PRIVATE PkgConfig::SLEEF)
graze_layer(orbit HOT PUBLIC graze_model PRIVATE Eigen3::Eigen)
graze_layer(continuation HOT PUBLIC graze_orbit PRIVATE PkgConfig::PETSC MPI::MPI_CXX)
graze_layer(study HOT PUBLIC graze_continuation)
graze_layer(beam PUBLIC fmt::fmt PRIVATE Eigen3::Eigen)
graze_layer(experiment PUBLIC graze_study graze_beam
                       PRIVATE Eigen3::Eigen PkgConfig::PETSC MPI::MPI_CXX)
graze_layer(io PUBLIC graze_experiment
               PRIVATE PkgConfig::YAML ${HDF5_HL_LIBRARY} PkgConfig::HDF5)
graze_layer(parallel PUBLIC graze_io graze_study
                     PRIVATE MPI::MPI_CXX cereal::cereal PkgConfig::XXHASH)
target_compile_definitions(graze_parallel PRIVATE GRAZE_VERSION="${PROJECT_VERSION}")
add_subdirectory(library)
