"""A task that would run for hours does not hold off a stop."""
import signal

import pytest
from interrupting import RUN, logs, ranks_of, send, started, wait_until

STOPPED = 75
# Twenty masses at a thousandth of the usual step.
MASSES = 20
EQUATIONS = "\n".join(
    f"    x{k}: v{k}\n"
    f"    v{k}: cos(W*t) - 0.01*v{k} - {k + 1}*x{k} - (x{k} - x{(k + 1) % MASSES})^3"
    for k in range(MASSES))
ENDLESS = f"""
model:
  frequency: W
  equations:
{EQUATIONS}
studies:
  endless: {{vary: {{W: [0.5, 6]}}, step_scale: 0.001, max_steps: 1000000}}
"""


@pytest.fixture(autouse=True)
def study(graze):
    graze.write("study.yaml", ENDLESS)


def test_a_task_that_every_attempt_gives_up_is_named(graze):
    first, second = (graze(*RUN, "--max-time", "0.1", status=STOPPED, timeout=120).stderr
                     for _ in range(2))
    assert "Gave up 1 running task" in first and "WARNING" not in first
    assert "2 attempts in a row have given up the same task" in second and "endless" in second


@pytest.mark.parametrize("ranks, rank, number", [
    (None, 0, signal.SIGTERM), (2, 0, signal.SIGUSR1), (2, 1, signal.SIGUSR1)])
def test_a_signal_to_any_rank_gives_up_the_running_task(graze, ranks, rank, number):
    with started(graze, *RUN, ranks=ranks) as run:
        wait_until(lambda: logs(graze.folder))
        send(ranks_of(run)[rank], number)
        assert run.wait(120) == STOPPED
    assert "Gave up 1 running task" in (graze.folder / "messages").read_text()
