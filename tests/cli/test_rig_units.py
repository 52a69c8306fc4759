"""Studies in hertz and millimetres, and arithmetic on the command line."""
import pytest
from conftest import ROOT

STUDY = f"""\
model: impacting_beam
rig: {ROOT}/configs/rig.yaml
attractors: none
studies:
  shaker:
    vary: {{frequency_hz: [4.65, 21.7]}}
    sections: {{forcing_mm: {{from: 0.1, to: 0.3, step: 0.2}}}}
    at: {{frequency_hz: [7.9, 12.1, 16]}}
"""


def test_the_result_has_the_values_that_were_typed(graze):
    graze("run", graze.write("study.yaml", STUDY), "-o", "r.h5")
    marks = [row for row in graze.table("r.h5", "special") if row["kind"] == "mark"]
    assert {(row["frequency_hz"], row["forcing_mm"]) for row in marks} == {
        (hertz, mm) for hertz in ("7.9", "12.1", "16") for mm in ("0.1", "0.3")}
    for row in marks:
        assert float(row["Omega"]) == pytest.approx(float(row["frequency_hz"]) / 7.75)


def test_compare_and_the_report_take_such_a_study(graze):
    graze("compare", graze.write("study.yaml", STUDY), ROOT / "configs/synthetic_sweeps.csv",
          "-o", "r.h5")
    assert graze.table("r.h5", "comparison")
    graze.shell([ROOT / "postprocess/graze-report", "r.h5", "-o", "report"])


def test_simulate_takes_hertz_and_arithmetic(graze):
    def history(*words, **options):
        return graze("simulate", graze.write("study.yaml", STUDY), "--section", 0, "--periods", 1,
                     *words, **options)

    assert (history("--at", "31/2", "--start", "x=max(1/4, 0),v=−1/2").stdout
            == history("--at", "Omega=2", "--start", "x=0.25,v=-0.5").stdout)
    assert "--at 5-20: " in history("--at", "5-20", status=2).stderr
