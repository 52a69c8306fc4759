"""Results that the program really computes, once for all tests. GRAZE names the program."""
import os
import subprocess
import sys

import pytest

from support import AWKWARD_NAME, PACKAGE, ROOT

sys.path.insert(0, str(PACKAGE))

import graze_report  # noqa: E402

BEAM = f"""
model: impacting_beam
studies:
  tongue:
    vary: {{Omega: [0.5, 3]}}
    sections: {{I_l: [0.03, 0.0463, 0.0475, 0.0487, 0.1, 0.16]}}
    loci: {{I_l: [0.03, 0.16]}}
    attractors: none
  '{AWKWARD_NAME}':
    parameters: {{nu: 0}}
    vary: {{Omega: [0.5, 3]}}
    sections: {{log10_p: [1.1, inf]}}
    loci: {{log10_p: [1.1, 3]}}
    cusp_loci: {{alpha: [4, 15]}}
    robustness: {{tolerance: 1e-3}}
    attractors: none
  cut_short:
    vary: {{Omega: [0.5, 3]}}
    max_steps: 5
    attractors: none
"""

# Its parameters are named like a column and unlike a symbol, and it is varied in its forcing.
ESCAPE = """
model:
  frequency: w
  equations:
    x: v
    v: -damping_ratio_*v + x - x^2 + amplitude*sin(w*t)
parameters: {w: 0.81, damping_ratio_: 0.1}
studies:
  escape:
    vary: {amplitude: [0.01, 0.12]}
    loci: {w: [0.79, 0.83]}
    start: {x: 1, v: 0}
    switch_depth: 1
"""

# No stop is reached, so the orbits are those of the linear oscillator.
LINEAR = """
model: impacting_beam
parameters: {I: 0.01, xi: 0.05}
studies:
  linear:
    vary: {Omega: [0.5, 2]}
    orbits: all
    attractors: none
"""

# A parametric pendulum, which swings, turns and tumbles. Its parameter is named like a column of
# `attractors`.
PENDULUM = """
model:
  frequency: 2
  angles: [theta]
  equations: {theta: v, v: -0.1*v - (1 + share*cos(2*t))*sin(theta)}
studies:
  pendulum:
    vary: {share: [0.05, 2]}
    at: {share: [0.6]}
    basins: {v: {from: -3, to: 3, count: 12}, theta: {from: 0, to: 6.28, count: 9}}
"""

# Above its resonance the beam has subharmonics, which are left off the curves or traced.
SUBHARMONIC = """
model: impacting_beam
parameters: {nu: 0, log10_p: inf}
studies:
  left:
    vary: {Omega: [2.6, 5.5]}
    sections: {I_l: [0.01, 0.28]}
  traced:
    parameters: {I: 0.35}
    vary: {Omega: [3, 5.5]}
    period_multiple: all
"""

# Two linear masses, of which the second lags by more than half a turn; then the first meets a stop.
OUTPUTS = """
title: <b>Masses</b> & $springs$
description: Synthetic <script>text</script>
model:
  frequency: Ω
  equations:
    θ'': A*cos(Ω*t) - 0.1*θ' - 2*θ + y - 3*max(θ - δ, 0)
    y'': θ - 2*y - 0.1*y'
parameters: {log10_p: inf, A: 0.2, δ: 5}
attractors: none
studies:
  linear:
    vary: {Ω: [0.6, 2.2]}
    sections: {A: [0.05, 0.1, 0.15, 0.2]}
    loci: {A: [0.05, 0.2]}
    outputs: {φ: "lag(y, 1)", speed: "peak(y')", Speed: "peak(θ')"}
    peaks: speed
  stopped:
    vary: {Ω: [0.6, 1.3]}
    sections: {δ: [0.8, 5]}
    outputs: {second: "lag(θ, 2)"}
"""

# A ball on a shaken table. Above Gamma = 1 it chatters, unless it bounces high.
BALL = """
model:
  frequency: 1
  equations: {x: v, v: Gamma*cos(t) - 1}
  impacts: [{gap: x, then: {v: -r*v}}]
parameters: {r: 0.5}
studies:
  bouncing:
    vary: {Gamma: [0.5, 1.4]}
    at: {Gamma: [1.3]}
    basins: {x: {from: -1, to: 5, count: 4}, v: {from: -3, to: 3, count: 3}}
  chattering: {vary: {Gamma: [1.01, 1.03]}}
"""

# The first of its sections is one of BEAM's.
FLEXIBLE = f"""
model: flexible_beam
rig: {ROOT}/configs/rig.yaml
parameters: {{shapes: 3, stop_stiffness: 300}}
studies:
  tongue:
    vary: {{Omega: [0.5, 3]}}
    sections: {{I_l: [0.1, 0.12]}}
    loci: {{I_l: [0.1, 0.12]}}
    attractors: none
"""


@pytest.fixture(scope="session")
def graze():
    def run(*arguments, status=(0,)):
        program = os.environ.get("GRAZE", ROOT / "build" / "graze")
        done = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)
        assert done.returncode in status, done.stderr
        return done.stdout
    return run


@pytest.fixture(scope="session")
def compute(graze, tmp_path_factory):
    def run(study, status=(0,)):
        folder = tmp_path_factory.mktemp("result")
        (folder / "study.yaml").write_text(study, encoding="utf-8")
        graze("run", folder / "study.yaml", "-o", folder / "result.h5", status=status)
        return graze_report.load(folder / "result.h5")
    return run


@pytest.fixture(scope="session")
def beam(compute):
    return compute(BEAM, status=(3,))


@pytest.fixture(scope="session")
def escape(compute):
    return compute(ESCAPE)


@pytest.fixture(scope="session")
def cascade(compute):
    return compute((ROOT / "configs" / "escape.yaml").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def linear(compute):
    return compute(LINEAR)


@pytest.fixture(scope="session")
def outputs(compute):
    return compute(OUTPUTS)


@pytest.fixture(scope="session")
def pendulum(compute):
    return compute(PENDULUM)


@pytest.fixture(scope="session")
def subharmonic(compute):
    return compute(SUBHARMONIC)


@pytest.fixture(scope="session")
def ball(compute):
    return compute(BALL)


@pytest.fixture(scope="session")
def flexible(compute):
    return compute(FLEXIBLE)


@pytest.fixture(scope="session")
def compared(graze, tmp_path_factory):
    """The shipped comparison, on every tenth of its synthetic points."""
    folder = tmp_path_factory.mktemp("comparison")
    lines = (ROOT / "configs" / "synthetic_sweeps.csv").read_text().splitlines(keepends=True)
    kept = [line for k, line in enumerate(lines) if k % 10 == 0 or not line[0].isdigit()]
    (folder / "synthetic.csv").write_text("".join(kept))
    graze("compare", ROOT / "configs" / "experiment.yaml", folder / "synthetic.csv", "-o",
          folder / "result.h5")
    return graze_report.load(folder / "result.h5")
