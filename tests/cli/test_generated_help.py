"""The schema, the man page and the completion, each in the tool that reads it."""
import json
import os
import pty
import re
import select
import subprocess
import tty

import jsonschema
import pytest
import yaml
from conftest import ROOT, Graze

BEAM = "model: impacting_beam\nvary: {Omega: [1, 2]}\nstudies:\n  s:\n    "
TYPED = "vary: {w: [1, 2]}\nstudies: {s: }\nmodel: "


def printed(*words):
    return Graze(ROOT)(*words).stdout


def commands():
    return re.findall(r"^  (\w+) ", printed("--help").split("Commands:")[1], re.MULTILINE)


def options(command):
    return re.findall(r"^ +(?:-\w, ?)?(--[\w-]+)", printed(command, "--help"), re.MULTILINE)


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(printed("schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def test_the_schema_accepts_every_example(validator):
    for path in (ROOT / "configs").glob("*.yaml"):
        given = yaml.safe_load(path.read_text())
        if path.name == "rig.yaml":
            given = yaml.safe_load(BEAM) | {"rig": given}
        validator.validate(given)


def test_the_schema_accepts_what_the_program_takes_and_prints(graze, validator):
    beam = BEAM + f"""title: 2024
    vary: {{frequency_hz: [5, 2*pi*2]}}
    at: {{frequency_hz: {{from: 6, to: 7, step: 1/2}}}}
    sections: {{log10_p: [2, inf], xi: {{from: 1e-2, to: sqrt(0.01), count: 2, spacing: log}}}}
    robustness: {{}}
    basins: {{x: [-1, 1], v: {{from: -1, to: 1, count: 3}}}}
    start: none
rig: {ROOT}/configs/rig.yaml
"""
    typed = TYPED + """{frequency: w, angles: x, equations: {x'': cos(w*t) - x' - sin(x)}}
outputs: {speed: rms(x')}
peaks: speed
columns: {speed: 2}
"""
    graze.write("K.csv", "2,-1\n-1,1\n")
    structure = TYPED + """
  frequency: w
  structure:
    mass: {rows: [[1, 0], [0, 1/2]], scale: w}
    stiffness: [K.csv, {file: K.csv, scale: 2}]
    damping: [{mass: 0.1, modal: [0.01, 0.02]}, [[0, 1], [-1, 0]]]
    points: {x: 2}
    forces: {x: -x^3}
    loads: [{base: [1, 1], acceleration: cos(w*t)}, {vector: [0, 1], scale: 1}]
    modes: all
    shape: {rows: [1, 2], positions: [0.5, 1]}
"""
    for text in beam, typed, structure:
        validator.validate(yaml.safe_load(text))
        validator.validate(yaml.safe_load(graze("check", graze.write("s.yaml", text)).stdout))


@pytest.mark.parametrize("text", [
    *(BEAM + line for line in [
        "section: {I: 1}", "parameters: {omega: 1}", "parameters: {xi: '0,03'}",
        "parameters: {xi: alpha}", "vary: {Omega: [1, 2, 3]}", "vary: {I: [0, 1], nu: [0, 1]}",
        "vary: none", "sections: {I: {from: 0, to: 1}}", "sections: {I: 'linspace(0, 1, 5)'}",
        "sections: {I: {from: 0, to: 1, step: 1, count: 2}}", "switch_depth: 1.5", "tolerance: 1",
        "orbits: every", "robustness: true", "model: impacting_beam", "title: [a]",
        "\nrig: {length: 1}"]),
    TYPED + "{frequency: w}", TYPED + "{frequency: w, structure: {mass: M, stiffness: K}}",
    TYPED + "{equations: {x: cos(t)}}", TYPED + "impact_beam",
    "model: impacting_beam\nstudies: {s: {tolerance: 1e-6}}", "model: impacting_beam",
])
def test_the_schema_rejects_typical_mistakes(validator, text):
    assert not validator.is_valid(yaml.safe_load(text))


def test_the_man_page_renders_and_has_every_option_and_key(graze, validator):
    page = graze.write("graze.1", printed("manual"))
    done = graze.shell(["man", "--warnings=w", "-l", page], env=os.environ | {"MANWIDTH": "80"})
    assert done.stderr == "" and "`" not in done.stdout and "](" not in done.stdout
    parts = dict(re.findall(r"^   graze (\w+)\n((?:    .*\n|\n)*)", done.stdout, re.MULTILINE))
    assert list(parts) == commands()
    for command, part in parts.items():
        assert set(options(command)) - {"--help"} <= set(part.split())
    for key in validator.schema["properties"]:
        assert re.search(rf"^ +{key}: ", done.stdout, re.MULTILINE)


@pytest.fixture
def complete(graze):
    """The line that an interactive bash has after these keys. Esc * inserts all completions."""
    script = graze.write("graze.bash", printed("completion"))
    graze.write("rc", f"PS1=; . ./{script}; bind -x '\"\\C-t\": echo \"<$READLINE_LINE>\"'\n")
    terminal, other_end = pty.openpty()
    tty.setcbreak(other_end)  # Or the terminal would edit what is typed before bash is ready.
    bash = subprocess.Popen(
        ["bash", "--rcfile", "rc", "-i"], cwd=graze.folder, stdin=other_end, stdout=other_end,
        stderr=other_end, start_new_session=True,
        env={"PATH": os.environ["PATH"], "TERM": "dumb", "INPUTRC": "/dev/null", "HISTFILE": ""})

    def line_after(keys):
        os.write(terminal, keys.encode() + b"\x14\x15")
        seen = ""
        while not (found := re.search(r"<(graze.*)>\r*\n", seen)):
            assert select.select([terminal], [], [], 60)[0], seen
            seen += os.read(terminal, 4096).decode()
        assert "bash:" not in seen.replace("bash: no job", "").replace("bash: cannot set", "")
        return found[1]

    yield line_after
    bash.kill()
    bash.wait()
    os.close(terminal)
    os.close(other_end)


def test_bash_completes_commands_options_tables_and_files(graze, complete):
    graze.write("my study.yaml", "")
    graze.write("result.h5", "")
    for keys, line in [
        ("graze sim\t", "graze simulate "),
        ("graze --v\t", "graze --version "),
        ("graze run my\t--fo\t", r"graze run my\ study.yaml --force "),
        ("graze run s.yaml -o res\t", "graze run s.yaml -o result.h5 "),
        ("graze run s.yaml --output=res\t", "graze run s.yaml --output=result.h5 "),
        ("graze run --set xi=0.1 my\t", r"graze run --set xi=0.1 my\ study.yaml "),
        ("graze run s.yaml --max-time res\t", "graze run s.yaml --max-time res"),
        ("graze export res\tor\t", "graze export result.h5 orbits "),
        ("graze export --study=a --samples 3 a:b.h5 sp\t",
         "graze export --study=a --samples 3 a:b.h5 special "),
        ("graze verify a.h5 res\t", "graze verify a.h5 result.h5 "),
    ]:
        assert complete(keys) == line
    assert sorted(complete("graze \x1b*").split()[1:]) == sorted(commands())
    for command in commands():
        assert set(complete(f"graze {command} --\x1b*").split()[2:]) == set(options(command))
    graze.shell(["shellcheck", "graze.bash"])
