"""graze compare and fit for typed models, on synthetic sweeps."""
import functools
import math
import re

import pytest
from sweeping import as_csv, harmonic, rms, spaced, sweep

SOFTENING = """
model:
  frequency: w
  equations:
    x'': F*cos(w*t) - c*x' - k*sin(x)
parameters: {c: 0.075, k: 1.04, F: 0.1}
outputs:
  size: harmonic(x, 1)
  behind: lag(x, 1)
columns: {w: frequency, size: swing, behind: phase}
studies:
  pendulum: {vary: {w: [0.6, 1.2]}}
"""
TRUE_SOFTENING = ["--set", "c=0.06", "--set", "k=1"]


@functools.cache
def softening_rows(force):
    """A pendulum with c = 0.06 and k = 1, swept down and up."""
    def system(w):
        return w, lambda p, x, v: (v, force * math.cos(p) - 0.06 * v - math.sin(x))
    values = spaced(1.1, 0.7, 41) + spaced(0.705, 1.005, 31)
    return [(w, *harmonic(x)) for w, (x, _) in sweep(system, values, [0, 0], steps=32)]


def softening_file(graze, force, rows=slice(None)):
    """In hertz and degrees, with the phase on another turn wherever it is over 100 degrees."""
    table = [(w / (2 * math.pi), size, (math.degrees(lag) + 260) % 360 - 260)
             for w, size, lag in softening_rows(force)[rows]]
    text = as_csv("frequency [Hz],swing,phase [\N{DEGREE SIGN}]", table, [0.002, 0.2])
    (graze.folder / f"at{force}.csv").write_text(text, encoding="cp1252")
    return f"at{force}.csv:F={force}"


def estimates(report):
    rows = re.findall(r"^(\w+) +[-+.\de]+ +([-+.\de]+) +([-+.\de]+)$", report, re.M)
    return {name: (float(value), float(error)) for name, value, error in rows}


def expect(report, share, **truth):
    """Each value is within its share of the truth, and within four standard errors."""
    found = estimates(report)
    assert found.keys() == truth.keys(), report
    for name, (value, error) in found.items():
        assert abs(value - truth[name]) < min(4 * error, share * abs(truth[name])), report


def test_compare_takes_size_and_phase_from_two_files(graze):
    words = ["compare", graze.write("s.yaml", SOFTENING), softening_file(graze, 0.07),
             softening_file(graze, 0.085), *TRUE_SOFTENING]
    report = graze(*words, "-o", "r.h5").stderr
    assert "converted from Hz to rad/s" in report and "converted from deg to rad" in report
    points = graze.table("r.h5", "comparison")
    assert list(points[0]) == ["study", "line", "section", "branch", "w", "F", "size", "behind",
                               "model_w", "model_size", "model_behind", "distance", "file"]
    assert {(p["file"], p["section"], p["F"]) for p in points} == {
        ("at0.07.csv", "0", "0.07"), ("at0.085.csv", "1", "0.085")}
    assert max(abs(float(p["distance"])) for p in points) < 0.008
    assert max(abs(float(p["behind"]) - float(p["model_behind"])) for p in points) < 0.02
    jumps = graze.table("r.h5", "jumps")
    folds = [float(row["w"]) for row in graze.table("r.h5", "special") if row["kind"] == "fold"]
    assert len(jumps) == 4
    for jump in jumps:
        assert jump["agreement"] != "contradicts"
        assert min(abs(float(jump["model"]) - fold) for fold in folds) < 1e-6


def test_fit_is_the_same_on_any_ranks_and_writes_a_study_that_runs(graze):
    words = ["fit", graze.write("s.yaml", SOFTENING), softening_file(graze, 0.07),
             softening_file(graze, 0.085), "--free", "c,k"]
    done = graze(*words)
    expect(done.stderr, 0.005, c=0.06, k=1)
    assert graze(*words, ranks=3).stdout == done.stdout
    graze("run", graze.write("fitted.yaml", done.stdout), "-o", "r.h5")


def test_fit_says_when_folds_contradict_the_sweeps(graze):
    """With the damping held too high. The shorter sweep ends before it jumps."""
    study = graze.write("s.yaml", SOFTENING)
    words = ["--free", "k", "--columns", "behind=none", "--set", "c=0.075"]
    whole = ["fit", study, softening_file(graze, 0.085), *words]
    assert "CONTRADICTS the jump" in graze(*whole, status=3).stderr
    assert "jump" not in graze(*whole, "--no-jumps").stderr
    sizes = [size for _, size, _ in softening_rows(0.085)]
    short = softening_file(graze, 0.085, slice(sizes.index(max(sizes))))
    assert "BEYOND the model's fold" in graze("fit", study, short, *words, status=3).stderr


def test_fit_does_not_give_up_the_points_to_meet_a_jump(graze):
    """With the damping held too low, only a wrong forcing would put the fold in its place."""
    data = softening_file(graze, 0.07).split(":")[0]
    report = graze("fit", graze.write("s.yaml", SOFTENING), data, "--free", "k,F",
                   "--set", "F=0.05", "--set", "c=0.04", "--columns", "behind=none",
                   status=3).stderr
    assert "to the points alone" in report and "CONTRADICTS the jump" in report


def test_fit_gets_past_a_start_whose_branch_has_no_fold(graze):
    """It runs on to a symmetry breaking, which less damping would bring nearer to the jump."""
    data = softening_file(graze, 0.085).split(":")[0]
    report = graze("fit", graze.write("s.yaml", SOFTENING), data, "--free", "c,k,F", "--columns",
                   "behind=none", "--set", "c=0.045", "--set", "k=1.18", "--set", "F=0.105").stderr
    expect(report, 0.02, c=0.06, k=1, F=0.085)
    assert "systematic" not in report


def test_fit_says_when_its_model_leaves_a_trend(graze):
    """A linear spring cannot follow a pendulum."""
    study = graze.write("s.yaml", SOFTENING.replace("sin(x)", "x"))
    done = graze("fit", study, softening_file(graze, 0.04), "--free", "c,k")
    assert "The distances are systematic" in done.stderr


def test_fit_says_what_it_assumes_of_each_file(graze):
    bare = softening_file(graze, 0.07).split(":")[0]
    report = graze("fit", graze.write("s.yaml", SOFTENING), bare, softening_file(graze, 0.085),
                   "--free", "c,k", "--set", "F=0.07").stderr
    assert report.count("F: not given, so the study's value") == 1
    assert "In at0.07.csv it is 0.00" in report and "w down from" in report


SI_UNITS = """
model:
  frequency: 2*pi*f
  equations:
    x'': (force*cos(2*pi*f*t) - c*x' - k*x - k3*x^3)/m
outputs:
  volts: %g*rms(x)
studies:
  spring: {vary: {f: [%g, %g]}}
"""


@functools.cache
def hardening_rows():
    def system(w):
        return w, lambda p, x, v: (v, 0.1 * math.cos(p) - 0.05 * v - x - 0.2 * x**3)
    values = spaced(0.9, 1.3, 51)
    return [(w, rms(x)) for w, (x, _) in sweep(system, values, [0, 0], steps=32)]


def test_fit_does_not_depend_on_units(graze):
    """The same oscillator, scaled and in SI units. Its cubic stiffness starts from nothing."""
    found = []
    for mass, rate, length, gain in [(1, 1, 1, 1), (4, 500, 1e-4, 0.1)]:
        k, hertz, volts = mass * rate**2, rate / (2 * math.pi), gain * length
        units = {"c": mass * rate, "k": k, "k3": k / length**2}
        start = {"m": mass, "force": 0.1 * k * length, "c": 0.04 * units["c"],
                 "k": 1.05 * k, "k3": 0}
        rows = [(w * hertz, size * volts) for w, size in hardening_rows()]
        done = graze("fit", graze.write("s.yaml", SI_UNITS % (gain, 0.8 * hertz, 1.4 * hertz)),
                     graze.write("d.csv", as_csv("f,volts", rows, [0.003 * volts])),
                     "--free", "c,k,k3", *(f"--set={name}={x}" for name, x in start.items()))
        expect(done.stderr, 0.03, c=0.05 * units["c"], k=k, k3=0.2 * units["k3"])
        found.append([x / units[name] for name, (x, _) in estimates(done.stderr).items()])
    assert found[1] == pytest.approx(found[0], rel=1e-3)


def test_fit_two_masses_by_two_outputs(graze):
    def system(w):
        return w, lambda p, x, u, y, v: (u, 0.3 * math.cos(p) - 0.2 * u - x - 0.5 * (x - y)
                                         - 0.1 * x**3, v, 0.5 * (x - y) - 0.15 * v)
    rows = [(w, rms(x), 1e3 * rms(v))
            for w, (x, _, _, v) in sweep(system, spaced(0.4, 1.6, 25), [0] * 4)]
    study = graze.write("s.yaml", """
model:
  frequency: w
  equations:
    x'': 0.3*cos(w*t) - 0.2*x' - x - link*(x - y) - k3*x^3
    y'': link*(x - y) - c*y'
parameters: {link: 0.6, c: 0.11, k3: 0.13}
outputs: {first: rms(x), second: 1000*rms(y')}
studies: {both: {vary: {w: [0.3, 1.7]}}}
""")
    data = graze.write("d.csv", as_csv("w,first,Second [mm/s]", rows, [0.001, 1]))
    expect(graze("fit", study, data, "--free", "link,c,k3").stderr, 0.05, link=0.5, c=0.15, k3=0.1)


def test_compare_says_that_a_length_is_not_converted(graze):
    data = graze.write("d.csv", "frequency,swing [mm],phase\n" + ROWS)
    done = graze("compare", graze.write("s.yaml", SOFTENING), data, "-o", "r.h5")
    assert "not converted, so size must be in mm" in done.stderr


def test_fit_doubts_a_smoothing_that_is_too_wide(graze):
    """The gap is 0.02, and so only two widths of the default smoothing."""
    def system(w):
        return w, lambda p, x, v: (v, 0.004 * math.cos(p) - 0.15 * v - x - max(x - 0.02, 0))
    rows = [(w, rms(x)) for w, (x, _) in sweep(system, spaced(0.8, 1.2, 9), [0, 0])]
    study = graze.write("s.yaml", """
model: {frequency: w, equations: {x'': "0.004*cos(w*t) - c*x' - x - max(x - 0.02, 0)"}}
parameters: {c: 0.13}
outputs: {size: rms(x)}
studies: {stop: {vary: {w: [0.8, 1.2]}}}
""")
    words = ["fit", study, graze.write("d.csv", as_csv("w,size", rows)), "--free", "c"]
    assert "not thin beside the gap of 0.02" in graze(*words, status=3).stderr
    found = estimates(graze(*words, "--set", "log10_p=inf").stderr)
    assert found["c"][0] == pytest.approx(0.15, rel=0.01)


def test_fit_a_stop_to_a_sweep_in_the_forcing(graze):
    def system(force):
        return 1.25, lambda p, x, v: (v, force * math.cos(p) - 0.12 * v - x - 4 * max(x - 1, 0))
    values = spaced(0.1, 0.8, 29) + spaced(0.79, 0.09, 29)
    rows = [(force, rms(x)) for force, (x, _) in sweep(system, values, [0, 0], steps=120)]
    study = graze.write("s.yaml", """
model:
  frequency: w
  equations:
    x'': F*cos(w*t) - c*x' - x - k*max(x - gap, 0)
parameters: {c: 0.1, k: 5, gap: 0.9, w: 1, log10_p: inf}
outputs: {size: rms(x)}
studies: {stop: {vary: {F: [0, 0.9]}}}
""")
    data = graze.write("d.csv", as_csv("F,size", rows, [0.002])) + ":w=1.25"
    report = graze("fit", study, data, "--free", "c,k,gap", "-o", "fitted.yaml").stderr
    assert "w: 1.25" in (graze.folder / "fitted.yaml").read_text()
    expect(report, 0.05, c=0.12, k=4, gap=1)
    assert "The sweeps have 2 jumps" in report


def test_compare_matches_a_subharmonic_where_the_study_asks_for_it(graze):
    def system(w):
        return w, lambda p, x, v: (v, 4 * math.cos(p) - 0.03 * v - x - x**3)
    rows = [(w, rms(x)) for w, (x, _) in sweep(system, spaced(4, 4.2, 4), [-1.2, 0], 24, periods=3)]
    assert min(size for _, size in rows) > 0.5
    words = ["compare", graze.write("s.yaml", """
model: {frequency: w, equations: {x'': 4*cos(w*t) - 0.03*x' - x - x^3}}
outputs: {size: rms(x)}
studies: {third: {vary: {w: [3.8, 4.4]}, attractors: none}}
"""), graze.write("d.csv", as_csv("w,size", rows)), "-o", "r.h5", "--force"]
    assert "DOES NOT FOLLOW" in graze(*words).stderr
    graze(*words, "--set", "period_multiple=3")
    assert max(abs(float(p["distance"])) for p in graze.table("r.h5", "comparison")) < 2e-3


def test_fit_finds_points_on_an_isola_and_the_gain_of_an_output(graze):
    """The damping has a minimum at a large swing."""
    def system(w):
        return w, lambda p, x, v: (v, 0.04 * math.cos(p) - x - 0.1 * v * (1 - v**2 + 0.3 * v**4))
    small = sweep(system, spaced(0.9, 1.1, 5), [0, 0], steps=32)
    large = sweep(system, spaced(1, 1.004, 5), [0, 1.5], steps=32)
    rows = [(w, 3 * rms(x)) for w, (x, _) in [*small, *large]]
    assert rows[-1][1] > 2.5 * rows[2][1]
    study = graze.write("s.yaml", """
model: {frequency: w, equations: {x'': 0.04*cos(w*t) - x - 0.1*x'*(1 - x'^2 + c5*x'^4)}}
parameters: {c5: 0.29, gain: 2.9}
outputs: {size: gain*rms(x)}
studies: {isola: {vary: {w: [0.9, 1.1]}}}
""")
    found = estimates(graze("fit", study, graze.write("d.csv", as_csv("w,size", rows)),
                            "--free", "c5,gain").stderr)
    assert (found["c5"][0], found["gain"][0]) == pytest.approx((0.3, 3), rel=2e-3)


ROWS = "0.8,0.3,0.1\n0.9,0.6,0.3\n1.1,0.4,2.9\n"
HEAD = "frequency,swing,phase\n"


@pytest.mark.parametrize("text, words, cause", [
    (HEAD + "5,1,1\n6,1,1\n", [], "d.csv:2: w runs from 5 to 6 here, far outside"),
    (HEAD + "0.8,1,20\n0.9,1,170\n", [], "--units behind=deg"),
    ("frequency,swing [mm rms],phase\n" + ROWS, [], "holds rms values, but size is harmonic"),
    ("frequency [mm],swing,phase\n" + ROWS, [], "is in mm, but w is a frequency"),
    ("frequency,swing,phase,F [N p-p]\n0.8,1,1,1\n", [], "holds peak-to-peak values"),
    (HEAD + "0.8,NaN,1\n" + ROWS + ",1,1\n", [], "d.csv:2: size is 'NaN'; 2 rows lack a value"),
    (HEAD + ROWS, ["--columns", "sise=2"], "did you mean 'size'"),
    (HEAD + ROWS, ["--columns", "1,2,3"], "write NAME=VALUE"),
    (HEAD + ROWS, ["--columns", "size=none,behind=none"], "no column is named as an output"),
    (HEAD + ROWS, ["--set", "sections.F=[1, 2]"], "or write d.csv:F=VALUE"),
    (HEAD + ROWS, ["d.csv:G=1"], "no parameter or output 'G'"),
    (HEAD + ROWS, ["d.csv:F=x"], "write a file's values as in"),
    (HEAD + ROWS, ["d.csv:w=1"], "w must come from a column"),
    (HEAD + ROWS, ["d.csv:k=1"], "k comes from the measurements"),
    (HEAD + ROWS, ["other.csv:F=1", "--force", "-o", "other.csv"], "this is an input"),
])
def test_fit_refuses_what_it_would_misread(graze, text, words, cause):
    graze.write("other.csv", text)
    done = graze("fit", graze.write("s.yaml", SOFTENING), graze.write("d.csv", text), *words,
                 "--free", "k", status=2)
    assert cause in done.stderr


def test_compare_goes_on_without_incomplete_rows_when_asked(graze):
    data = graze.write("d.csv", HEAD + "0.8,#N/A,1\n" + ROWS)
    done = graze("compare", graze.write("s.yaml", SOFTENING), data, "--skip-missing", "-o", "r.h5")
    assert "left out for lack of a value: 1 line (2)" in done.stderr
    assert [p["line"] for p in graze.table("r.h5", "comparison")] == ["3", "4", "5"]
