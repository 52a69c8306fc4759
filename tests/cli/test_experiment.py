"""graze beam, compare and fit, on the shipped rig and synthetic sweeps."""
import re

import pytest
from conftest import ROOT

RIG = ROOT / "configs" / "rig.yaml"
STUDY = ROOT / "configs" / "experiment.yaml"
SWEEPS = ROOT / "configs" / "synthetic_sweeps.csv"
TRUTH = {"alpha": 5.9, "xi": 0.03, "beta": 0.885, "nu": 1}
PLAIN_STUDY = "model: impacting_beam\nstudies: {one: {vary: {Omega: [0.7, 2.6]}}}\n"


def part_of_sweeps(graze, first, last):
    """A sweep has 60 rows. The first never reaches the stops."""
    header, *rows = [line for line in SWEEPS.read_text().splitlines() if line[0] != "#"]
    return graze.write("synthetic_part.csv", "\n".join([header, *rows[first:last]]))


def estimate(report, name):
    value, error = re.search(rf"^{name} +\S+ +(\S+) +(\S+)", report, re.M).groups()
    return float(value), error


def test_beam_prints_theory_beside_measurement(graze):
    done = graze("beam", RIG, "--shapes", 4, "--alpha", 4.916)
    assert re.search(r"^alpha +4\.9160 +5\.9000", done.stdout, re.M)
    assert re.search(r"^frequency +8\.1915 +7\.7500 +Hz", done.stdout, re.M)
    assert "the stops at 71 mm" in done.stdout
    assert len(done.stdout.split("M [kg]\n")[1].split("C [")[0].split()) == 16
    assert done.stderr == ""


def test_beam_warns_of_a_light_mass(graze):
    light = graze.write("light.yaml", RIG.read_text().replace("mass: 0.2116", "mass: 0.02"))
    assert "warning: the beam weighs 1.6 times the mass" in graze("beam", light).stderr


def test_compare_finds_the_noise_of_the_synthetic_set_on_any_ranks(graze):
    assert "SYNTHETIC" in graze("compare", STUDY, SWEEPS, "-o", "one.h5").stderr
    graze("compare", STUDY, SWEEPS, "-o", "three.h5", ranks=3)
    points = graze.table("one.h5", "comparison")
    assert points == graze.table("three.h5", "comparison")
    assert [int(point["line"]) for point in points] == list(range(7, 367))
    near = [abs(float(point["distance_mm"])) < 0.02 + 0.015 * float(point["response_mm"])
            for point in points]
    assert 340 < sum(near) < 360
    totals = [row for row in graze.table("one.h5", "comparison_errors") if row["branch"] == "all"]
    assert [int(row["section"]) for row in totals] == [0, 1, 2, 3, 4, 5, -1]
    assert sum(int(row["points"]) for row in totals[:-1]) == 360
    assert graze.table("one.h5", "measurements")[0]["synthetic"] == "1"
    fold = graze.table("one.h5", "special")[0]
    assert float(fold["frequency_hz"]) == pytest.approx(7.75 * float(fold["Omega"]))
    assert float(fold["response_mm"]) == pytest.approx(2.8273 * float(fold["a_l"]), rel=1e-4)


def test_compare_measures_from_a_fold_and_chooses_sections(graze):
    study = graze.write("study.yaml", PLAIN_STUDY)
    graze("run", study, "--set", "I_l=0.08", "-o", "run.h5")
    fold = max(graze.table("run.h5", "special"), key=lambda row: float(row["Omega"]))
    data = graze.write("data.txt", f"{float(fold['Omega']) + 0.01} 0.08 {fold['a_l']}\n")
    graze("compare", study, data, "--columns", "1,2,3", "--units", "scaled",
          "--frequency-weight", 2, "-o", "r.h5")
    [point] = graze.table("r.h5", "comparison")
    assert abs(float(point["distance"])) == pytest.approx(2 * 0.01, abs=1e-6)
    assert float(graze.table("r.h5", "comparison_errors")[0]["I_l"]) == pytest.approx(0.08)
    assert graze.table("r.h5", "measurements")[0]["synthetic"] == "0"


@pytest.mark.parametrize("log10_p", [2, "inf"])
def test_compare_puts_computed_points_on_their_own_branches(graze, log10_p):
    """At these forcings the isola stands alone, and then has just joined the main branch."""
    words = [graze.write("study.yaml", PLAIN_STUDY), "--set", f"log10_p={log10_p}",
             "--set", "sections.I_l=[0.0474, 0.048, 0.0487, 0.05]"]
    graze("run", *words, "--set", "loci.I_l=[0.04, 0.2]", "--set", "step_scale=0.7", "-o", "run.h5")
    header, *rows = graze("export", "run.h5", "branches").stdout.splitlines()
    data = graze.write("points.csv", "\n".join([header, *rows[::7]]))
    graze("compare", words[0], data, *words[1:], "-o", "r.h5")
    points = graze.table("r.h5", "comparison")
    assert {point["branch"] for point in points} == {"lower", "upper", "unstable"}
    assert max(abs(float(point["distance"])) for point in points) < 1e-5


def test_fit_recovers_the_synthetic_set_from_a_fifth_off(graze):
    start = {"alpha": 1.2, "xi": 0.8, "beta": 1.2, "nu": 0.8}
    overrides = [f"--set={name}={TRUTH[name] * factor}" for name, factor in start.items()]
    report = graze("fit", STUDY, SWEEPS, "--free", ",".join(TRUTH), *overrides,
                   "-o", "fitted.yaml", ranks=2).stderr
    fitted = graze("check", "fitted.yaml").stdout
    for name, truth in TRUTH.items():
        value, error = estimate(report, name)
        assert abs(value - truth) < 3 * float(error) < 0.05 * truth
        written = re.findall(rf"\b{name}: ([-+.\de]+)", fitted)[-1]
        assert float(written) == pytest.approx(value, rel=1e-5)
    assert "SYNTHETIC" in (graze.folder / "fitted.yaml").read_text()


def test_fit_names_what_it_cannot_determine_on_any_ranks(graze):
    words = ["fit", STUDY, part_of_sweeps(graze, 0, 60), "--free", "xi,alpha", "--set", "xi=0.036"]
    done = graze(*words)
    assert estimate(done.stderr, "alpha") == (5.9, "undetermined")
    assert estimate(done.stderr, "xi")[0] == pytest.approx(0.03, rel=0.02)
    assert graze(*words, ranks=3).stdout == done.stdout


def test_fit_keeps_to_its_bounds(graze):
    report = graze("fit", STUDY, part_of_sweeps(graze, 130, 145), "--free", "alpha=6:").stderr
    assert re.search(r"^alpha +6 +6 .* at a bound", report, re.M)


@pytest.mark.parametrize("words, cause", [
    (["--free", "alpah"], "did you mean 'alpha'"),
    (["--free", "Omega"], "comes from the measurements"),
    (["--free", "xi,xi"], "twice"),
    (["--free", "xi=2:1"], "no room"),
    (["--free", "xi=1"], "write bounds"),
    (["--free", "sensor_ratio"], "scales these measurements"),
    (["--free", "xi", "--set", "sections.nu=[0, 1]"], "differ in nu"),
    (["--free", "xi", "--set", "rig=none"], "only a rig"),
    (["--free", "xi", "--force", "-o", "synthetic_part.csv"], "this is an input"),
    (["--free", "xi", "-o", "no/folder.yaml"], "cannot be written"),
])
def test_fit_refuses_bad_input_once(graze, words, cause):
    done = graze("fit", STUDY, part_of_sweeps(graze, 0, 9), *words, ranks=2, status=2)
    assert done.stderr.count(cause) == 1


def test_compare_refuses_an_omega_in_radians_per_second(graze):
    data = graze.write("d.csv", "omega,I_l,a_l\n45,0.1,0.5\n60,0.1,1.5\n")
    assert "far outside" in graze("compare", STUDY, data, "-o", "r.h5", status=2).stderr


def test_compare_takes_an_output_of_the_beam_in_the_units_of_its_rig(graze):
    """Clear of the stops the beam is linear."""
    rows = [(w, 1.26 * 0.03 * w**2 / abs(1 - w**2 + 0.06j * w) / 2**0.5) for w in (0.8, 1, 1.3)]
    data = graze.write("d.csv", "f [Hz],x rms\n" + "".join(f"{7.75 * w},{x}\n" for w, x in rows))
    graze("compare", STUDY, data + ":I_l=0.03", "--set", "outputs.size=rms(x)",
          "--columns", "Omega=f,size=x rms", "-o", "r.h5")
    assert max(abs(float(p["distance"])) for p in graze.table("r.h5", "comparison")) < 1e-5


def test_fit_of_the_beam_heeds_a_jump_that_its_points_contradict(graze):
    """Too much damping in contact ends the upper branch early, and alpha cannot mend that."""
    words = ["fit", STUDY, part_of_sweeps(graze, 200, 224), "--free", "alpha", "--set", "beta=1.8"]
    assert "CONTRADICTS the jump" in graze(*words, status=3).stderr
