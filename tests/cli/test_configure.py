"""What CMake accepts, refuses and fetches. The libraries are mock-ups, so none is compiled with."""
import hashlib
import os
import re
import shutil
import subprocess
import tarfile

import pytest
from conftest import ROOT

CONFIGS = {"Eigen3": ("5.0.1", "Eigen3::Eigen"), "fmt": ("12.1.0", "fmt::fmt"),
           "CLI11": ("2.0.0", "CLI11::CLI11"), "cereal": ("1.3.2", "cereal::cereal"),
           "xsimd": ("8.1.0", "xsimd"), "Spectra": ("1.0.1", "Spectra::Spectra")}
MODULES = {"sleef": "3.5.0", "yaml-cpp": "0.7.0", "libxxhash": "0.8.0"}


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def defines(**macros):
    return "".join(f"#define {name} {value}\n" for name, value in macros.items())


class Site:
    """A machine whose libraries, but for MPI and zlib, are those made here."""

    def __init__(self, folder):
        self.folder = folder
        self.prefix = folder / "prefix"
        self.source = ROOT
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("PETSC_", "HDF5_", "PKG_CONFIG_", "CMAKE_"))}
        self.environment["PKG_CONFIG_LIBDIR"] = str(self.prefix / "lib/pkgconfig")
        self.environment["PETSC_DIR"] = str(folder / "petsc")
        self.environment["PETSC_ARCH"] = "arch"
        self.petsc_prefix = folder / "petsc/arch"
        for name, (version, _) in CONFIGS.items():
            self.config(name, version)
        for name, version in MODULES.items():
            self.module(name, version)
        self.petsc()

    def config(self, name, version, prefix=None):
        folder = (prefix or self.prefix) / "lib/cmake" / name
        write(folder / f"{name}Config.cmake", f"add_library({CONFIGS[name][1]} INTERFACE IMPORTED)")
        write(folder / f"{name}ConfigVersion.cmake", f"set(PACKAGE_VERSION {version})")

    def module(self, name, version, prefix=None, flags=""):
        write((prefix or self.prefix) / f"lib/pkgconfig/{name}.pc",
              f"prefix={prefix}\nName: {name}\nDescription: -\nVersion: {version}\n{flags}")

    def petsc(self, version="3.17.0", precision="DOUBLE", **macros):
        prefix = self.petsc_prefix
        self.module("PETSc", version, prefix,
                    f"Cflags: -I{prefix}/include\nLibs: -L{prefix}/lib -lpetsc\n")
        write(prefix / "include/petscconf.h",
              defines(**{f"PETSC_USE_REAL_{precision}": 1}, **macros))
        write(prefix / "lib/libpetsc.so")

    def hdf5(self, prefix, version="1.10.7", high_level=True):
        major, minor, release = version.split(".")
        write(prefix / "include/H5public.h",
              defines(H5_VERS_MAJOR=major, H5_VERS_MINOR=minor, H5_VERS_RELEASE=release))
        write(prefix / "lib/libhdf5.so")
        if high_level:
            write(prefix / "include/hdf5_hl.h")
            write(prefix / "lib/libhdf5_hl.so")
        return prefix

    def pin(self, name, content):
        """Gives the site its own sources.txt, which pins an archive made here. Returns that."""
        self.source = self.folder / "checkout"
        self.source.mkdir()
        for path in ROOT.iterdir():
            if path.name != "cmake":
                (self.source / path.name).symlink_to(path)
        shutil.copytree(ROOT / "cmake", self.source / "cmake")
        archive = self.folder / "upstream.tar.gz"
        with tarfile.open(archive, "w:gz") as tar:
            tar.add(write(self.folder / "header"), f"top/{content}")
        digest = hashlib.sha256(archive.read_bytes()).hexdigest()
        write(self.source / "cmake/sources.txt", f"{name} 9.9 {digest} file://{archive}\n")
        return archive

    def run(self, *command, fails=False):
        """What the command says, on one line."""
        done = subprocess.run(command, cwd=self.folder, env=self.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)
        assert (done.returncode != 0) == fails, done.stdout
        return " ".join(done.stdout.split())

    def configure(self, *flags, fails=False):
        return self.run("cmake", "-S", self.source, "-B", "build", "-DBUILD_TESTING=OFF",
                        f"-DCMAKE_PREFIX_PATH={self.prefix}", *flags, fails=fails)

    def compile_commands(self):
        return (self.folder / "build/compile_commands.json").read_text()


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)


def test_every_library_that_is_too_old_is_named_at_once_and_can_be_cured(site):
    site.hdf5(site.prefix)
    site.petsc("3.16.6")
    site.config("Eigen3", "3.3.9")
    site.config("fmt", "8.1.1")
    site.config("xsimd", "8.0.5")
    site.module("libxxhash", "0.7.3")
    (site.prefix / "lib/pkgconfig/sleef.pc").unlink()
    said = site.configure(fails=True)
    for found, least in [("PETSc 3.16.6", "3.17"), ("Eigen 3.3.9", "3.4"), ("fmt 8.1.1", "9"),
                         ("xsimd 8.0.5", "8.1"), ("xxHash 0.7.3", "0.8")]:
        assert f"{found} was found, but graze needs {least} or later" in said
    assert "SLEEF was not found" in said and "apt-get install libsleef-dev" in said
    assert "GRAZE_FETCH=ON" in said

    # The old ones stay where they are, and the build folder is the same.
    newer = site.folder / "newer"
    site.petsc()
    site.config("Eigen3", "3.4.0", newer)
    site.config("fmt", "9.0.0", newer)
    site.config("xsimd", "14.2.0", newer)
    site.module("libxxhash", "0.8.3", newer)
    site.module("sleef", "3.9.0", newer)
    said = site.configure(f"-DCMAKE_PREFIX_PATH={newer};{site.prefix}")
    assert all(name in said for name in ["PETSc 3.17.0", "Eigen 3.4.0", "xxHash 0.8.3"])


def test_an_old_compiler_is_refused(site):
    old = write(site.folder / "old.cmake",
                "set(CMAKE_CXX_COMPILER_ID GNU)\nset(CMAKE_CXX_COMPILER_VERSION 11.4.0)\n")
    said = site.configure(f"-DCMAKE_PROJECT_INCLUDE={old}", fails=True)
    assert "GCC 11.4.0 was found, but graze needs 12 or later" in said


def test_a_petsc_of_the_wrong_kind_is_refused(site):
    for options, fault in [({"PETSC_USE_COMPLEX": 1}, "has complex scalars"),
                           ({"precision": "SINGLE"}, "is not in double precision"),
                           ({"PETSC_HAVE_MPIUNI": 1}, "was built without MPI")]:
        site.petsc(**options)
        assert f"PETSc 3.17.0 in {site.petsc_prefix} {fault}" in site.configure(fails=True)


def test_an_unfit_hdf5_is_refused(site):
    for version, high_level, fault in [("1.10.6", True, "needs 1.10.7 or later"),
                                       ("1.12.0", True, "needs 1.12.1 or later"),
                                       ("1.14.6", False, "lacks the high-level library")]:
        root = site.hdf5(site.folder / version, version, high_level)
        said = site.configure(f"-DHDF5_ROOT={root}", fails=True)
        assert f"HDF5 {version} " in said and fault in said


def test_the_hdf5_that_petsc_downloaded_or_was_given_wins_over_another(site):
    site.hdf5(site.prefix, "1.14.6")
    site.petsc(PETSC_HAVE_HDF5=1)
    site.hdf5(site.petsc_prefix, "1.12.1")
    assert f"HDF5 1.12.1 in {site.petsc_prefix}/lib" in site.configure()

    given = site.hdf5(site.folder / "given", "2.0.0")
    write(site.petsc_prefix / "lib/petsc/conf/petscvariables",
          f"HDF5_LIB = -Wl,-rpath,{given}/lib -L{given}/lib -lhdf5\n"
          f"HDF5_INCLUDE = -I{given}/include\n")
    assert f"HDF5 2.0.0 in {given}/lib" in site.configure()
    assert f"{given}/include" in site.compile_commands()


def test_hdf5_is_found_by_its_cmake_files_alone(site):
    root = site.hdf5(site.folder / "hidden", "1.14.6")
    write(site.prefix / "cmake/hdf5-config.cmake", f"""
        set(HDF5_VERSION 1.14.6)
        set(HDF5_INCLUDE_DIR {root}/include)
        add_library(hdf5-shared SHARED IMPORTED)
        set_target_properties(hdf5-shared PROPERTIES IMPORTED_LOCATION {root}/lib/libhdf5.so)""")
    assert f"HDF5 1.14.6 in {root}/lib" in site.configure()


def test_an_hdf5_other_than_that_of_petsc_is_refused(site):
    other = site.hdf5(site.folder / "other")
    site.petsc(PETSC_HAVE_HDF5=1, PETSC_HDF5_HAVE_PARALLEL=1)
    said = site.configure(f"-DHDF5_ROOT={other}", fails=True)
    assert "is serial, but PETSc links a parallel one" in said

    linked = site.hdf5(site.folder / "linked") / "lib"
    shared = ["cc", "-shared", "-xc", os.devnull, "-o"]
    site.run(*shared, linked / "libhdf5.so")
    site.run(*shared, site.petsc_prefix / "lib/libpetsc.so", "-Wl,--no-as-needed", f"-L{linked}",
             f"-Wl,--disable-new-dtags,-rpath,{linked}", "-lhdf5")
    said = site.configure(fails=True)
    assert f"is not the build that PETSc links, which is {linked}/libhdf5.so" in said
    assert f"HDF5 1.10.7 in {linked}" in site.configure("-UHDF5_ROOT")


@pytest.mark.parametrize("name", ["cereal", "xsimd"])
def test_only_what_is_unfit_is_fetched(site, name):
    site.hdf5(site.prefix)
    site.config(name, "1.2.2")
    site.pin(name, "include/header.hpp")
    said = site.configure("-DGRAZE_FETCH=ON")
    assert f"{name} 9.9 from its source" in said and "Eigen 5.0.1" in said
    include = site.folder / f"build/fetched/{name}-9.9/include"
    assert (include / "header.hpp").exists() and str(include) in site.compile_commands()


def test_a_folder_of_sources_is_filled_checked_and_used_without_the_network(site):
    site.hdf5(site.prefix)
    site.config("cereal", "1.2.2")
    upstream = site.pin("cereal", "include/cereal.hpp")
    kept = site.folder / "kept/cereal-9.9.tar.gz"
    use = "-DGRAZE_SOURCES=kept"
    assert "has neither cereal-9.9.tar.gz" in site.configure(use, fails=True)

    site.run("make", "-C", site.source, "sources", f"GRAZE_SOURCES={kept.parent}")
    content = kept.read_bytes()
    upstream.unlink()
    kept.write_bytes(content + b"!")
    assert f"{kept} has the SHA-256" in site.configure(fails=True)
    kept.write_bytes(content)
    assert "cereal 9.9 from its source" in site.configure()


def test_a_download_with_the_wrong_checksum_is_not_kept(site):
    site.pin("cereal", "include/cereal.hpp").write_text("something else")
    said = site.run("make", "-C", site.source, "sources", f"GRAZE_SOURCES={site.folder}/kept",
                    fails=True)
    assert "upstream.tar.gz has the SHA-256" in said
    assert os.listdir(site.folder / "kept") == []


def test_make_installs_no_package_when_it_fetches(site):
    plan = ["make", "-C", ROOT, "--dry-run", f"BUILD={site.folder}/build"]
    site.environment = {"PATH": os.environ["PATH"]}
    assert "install-packages" in site.run(*plan)
    said = site.run(*plan, "GRAZE_FETCH=ON")
    assert "install-packages" not in said and "-DGRAZE_FETCH=ON" in said


def test_the_manual_and_the_spack_recipe_give_the_versions_that_cmake_does():
    cmake = (ROOT / "cmake/Dependencies.cmake").read_text()
    manual = (ROOT / "docs/install.md").read_text()
    recipe = (ROOT / "cmake/spack/spack_repo/graze/packages/graze/package.py").read_text()
    least = dict(re.findall(r"^graze_small_library\((\S+) (\S+)", cmake, re.MULTILINE))
    pinned = dict(line.split()[:2] for line in (ROOT / "cmake/sources.txt").read_text().splitlines()
                  if not line.startswith("#"))
    assert len(least) == 9 and least.keys() == pinned.keys()
    for name, version in least.items():
        assert f"| {name} | {version} | {pinned[name]} |" in manual
        assert f'"{name.lower()}@{version}:"' in recipe
