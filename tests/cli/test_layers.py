"""The linter's check of the folders of src/."""
import shutil

from conftest import ROOT

CHECK = ROOT / ".ci" / "layers"


def test_a_backward_include_a_stray_folder_and_a_crowded_one_are_named(graze):
    source = shutil.copytree(ROOT / "src", graze.folder / "src")
    graze.shell([CHECK, source])
    (source / "orbit/mesh/new.hpp").write_text('\n#include "orbit/equations/equations.hpp"\n')
    (source / "stray").mkdir()
    for name in ["stray/a.hpp", *(f"config/{k}.cpp" for k in range(24))]:
        (source / name).touch()
    complaints = graze.shell([CHECK, source], status=1).stderr
    assert "new.hpp:2: orbit/mesh may not include orbit/equations" in complaints
    assert "stray: this folder has no place" in complaints and "the most is 24" in complaints
