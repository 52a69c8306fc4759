"""Runs the tutorial's commands, and looks for the output that it shows after them."""
import os
import re
from pathlib import Path


def follow(graze, name):
    (graze.folder / "configs").symlink_to(graze.root / "configs")
    folders = [Path(graze.program).parent, graze.root / "postprocess", os.environ["PATH"]]
    environment = {**os.environ, "PATH": os.pathsep.join(map(str, folders))}
    # The suite may run as root, or on one core.
    launcher = f'mpirun() {{ command {" ".join(graze.mpirun)} "$@"; }}\n'

    page = (graze.root / "docs" / name).read_text(encoding="utf-8")
    output = ""
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page, re.DOTALL | re.MULTILINE):
        if language == "sh":
            done = graze.shell(["bash", "-ec", launcher + block], env=environment)
            output = done.stdout + done.stderr
        else:
            assert [line for line in block.splitlines() if line not in output] == []


def test_the_tutorial_of_structures(graze):
    follow(graze, "structure-tutorial.md")
    assert (graze.folder / "bracket" / "index.html").exists()
    coarse, fine = (graze.table(name, "special") for name in ("bracket.h5", "finer.h5"))
    assert len(coarse) == len(fine) == 4
    for own, better in zip(coarse, fine):
        assert abs(float(own["f"]) - float(better["f"])) < float(own["error"]) < 1e-3


def test_the_tutorial(graze):
    follow(graze, "tutorial.md")
    assert (graze.folder / "response" / "index.html").exists()
    isolas = [row for row in graze.table("tongue.h5", "curves")
              if row["kind"] == "branch" and row["closed"] == "1"]
    assert [row["I"] for row in isolas] == ["0.0597"]
