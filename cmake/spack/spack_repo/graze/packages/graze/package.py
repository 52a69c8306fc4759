"""The Spack recipe. Its least versions are those of cmake/Dependencies.cmake."""
from typing import Any, List

from spack.package import conflicts, depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Graze(CMakePackage):
    """Bifurcation analysis of periodically forced, impacting oscillators."""

    # There is no published archive. The source is a checkout, which `develop` names in spack.yaml.
    version("0.1.0")

    variant("report", default=True, description="What graze-report and `import graze` need")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.20:", type="build")
    depends_on("pkgconfig", type="build")
    conflicts("%gcc@:11", msg="graze needs GCC 12 or later")
    conflicts("%clang@:13", msg="graze needs Clang 14 or later")

    depends_on("mpi@3:")
    depends_on("petsc@3.17: +mpi +double ~complex")
    depends_on("hdf5@1.10.7: +hl")
    conflicts("^hdf5@1.12.0", msg="HDF5 1.12.0 lacks H5Pset_file_locking")
    depends_on("zlib-api")
    depends_on("eigen@3.4:")
    depends_on("fmt@9:")
    depends_on("cli11@2:")
    depends_on("spectra@1.0.1:")
    depends_on("cereal@1.3.1:")
    depends_on("sleef@3.5:")
    depends_on("xsimd@8.1:")
    depends_on("yaml-cpp@0.7:")
    depends_on("xxhash@0.8:")

    depends_on("python@3.9:", type="run", when="+report")
    depends_on("py-h5py@3.5:", type="run", when="+report")
    depends_on("py-jinja2@3:", type="run", when="+report")
    depends_on("py-matplotlib@3.6:", type="run", when="+report")
    depends_on("py-numpy@1.21:", type="run", when="+report")
    depends_on("py-pandas@1.3:", type="run", when="+report")
    depends_on("py-pillow@8:", type="run", when="+report")

    def cmake_args(self) -> List[str]:
        return [
            self.define("BUILD_TESTING", False),
            self.define("PETSC_DIR", self.spec["petsc"].prefix),
            self.define("HDF5_ROOT", self.spec["hdf5"].prefix),
        ]

    def setup_run_environment(self, env: Any) -> None:
        env.prepend_path("PYTHONPATH", self.prefix.share.graze.postprocess)
