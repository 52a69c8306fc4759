"""Runs graze on seeded random models, and judges its results by shooting.

Prints a line for each case that is not good, and then a table by family. The exit status is 1 if
graze timed out, crashed, or was wrong without saying so.
"""
import argparse
import itertools
import multiprocessing
import shutil
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from cases import draw_attractor_case, draw_case, draw_contact_case, family_of
from contact_families import CONTACT_FAMILIES
from families import FAMILIES
from trial import FAILED, GRADES, RIGHT, TIME_LIMIT, WRONG, run_trial

FAMILY_NAMES = [family.__name__ for family in FAMILIES + CONTACT_FAMILIES]


def program(name):
    if not (path := shutil.which(name)):
        raise argparse.ArgumentTypeError(f"{name} is not a program")
    return str(Path(path).resolve())


def positive(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments(words):
    parser = argparse.ArgumentParser(prog="tests/sweep/run", description=__doc__)
    add = parser.add_argument
    add("--graze", type=program, required=True, metavar="PATH")
    add("--judge", type=program, required=True, metavar="PATH", help="the built sweep_judge")
    add("--first", type=int, default=0, metavar="N", help="the first case's number (0)")
    add("--count", type=positive, default=110, metavar="N", help="how many cases to run (110)")
    add("--family", choices=FAMILY_NAMES, metavar="NAME",
        help="run cases of this family only: " + ", ".join(FAMILY_NAMES))
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--attractors", action="store_true",
         help="run with `period_multiple: all`, and judge by brute-force integration")
    mode("--contacts", action="store_true",
         help="draw from the families with impacts, sticking and limits, which are numbered apart")
    add("--jobs", type=positive, default=1, metavar="N", help="cases at a time (1)")
    add("--limit", type=positive, default=TIME_LIMIT, metavar="SECONDS",
        help=f"graze's time for a case ({TIME_LIMIT})")
    add("--keep", type=Path, metavar="DIR", help="leave each bad case's study file as DIR/N.yaml")
    options = parser.parse_args(words)
    options.families = CONTACT_FAMILIES if options.contacts else FAMILIES
    if options.family not in (None, *(family.__name__ for family in options.families)):
        parser.error(f"{options.family} is run {'without' if options.contacts else 'with'} "
                     "--contacts")
    return options


def chosen_cases(options):
    numbers = (number for number in itertools.count(options.first)
               if options.family in (None, family_of(number, options.families).__name__))
    draw = (draw_contact_case if options.contacts else
            draw_attractor_case if options.attractors else draw_case)
    return map(draw, itertools.islice(numbers, options.count))


def line(trial):
    case, run = trial.case, trial.run
    status = "timed out" if run.status is None else f"exit {run.status}"
    return (f"{case.number} {case.family} [{case.features()}] {status}, {run.seconds:.1f} s, "
            f"{run.megabytes:.0f} MB: {trial.complaint()}")


def table(trials):
    rows = [["family", "cases", *GRADES]]
    for name in [*FAMILY_NAMES, "all"]:
        grades = Counter(trial.grade for trial in trials if name in ("all", trial.case.family))
        if grades:
            rows.append([name, grades.total(), *(grades[grade] for grade in GRADES)])
    return "\n".join(f"{name:13}" + "".join(f"{cell:>{len(title) + 3}}"
                                            for cell, title in zip(cells, rows[0][1:]))
                     for name, *cells in rows)


def totals(trials):
    verdicts = [trial.verdict for trial in trials]
    slowest = max(trials, key=lambda trial: trial.run.seconds)
    largest = max(trials, key=lambda trial: trial.run.megabytes)
    judged = sum(v.judged for v in verdicts)
    count = (f"Attractors: {judged} found, {sum(len(v.wrong) for v in verdicts)} not listed"
             if trials[0].case.all_periods else
             f"Flags: {judged} judged, {sum(v.skipped for v in verdicts)} skipped as too near the "
             "unit circle or grazing")
    return (f"{count}.\n"
            f"graze: {sum(trial.run.seconds for trial in trials) / len(trials):.2f} s a case; "
            f"at most {slowest.run.seconds:.1f} s (case {slowest.case.number}) "
            f"and {largest.run.megabytes:.0f} MB (case {largest.case.number}).\n"
            f"Judge: {sum(v.seconds for v in verdicts) / len(trials):.2f} s a case.")


def main(words):
    options = parse_arguments(words)
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    one_trial = partial(run_trial, options.graze, options.judge, limit=options.limit)
    trials = []
    with multiprocessing.Pool(options.jobs) as pool:
        for trial in pool.imap(one_trial, chosen_cases(options)):
            trials.append(trial)
            if trial.grade == RIGHT:
                continue
            print(line(trial), flush=True)
            if options.keep:
                (options.keep / f"{trial.case.number}.yaml").write_text(trial.case.study_file())
    print(f"\n{table(trials)}\n\n{totals(trials)}")
    return int(any(trial.grade in (WRONG, FAILED) for trial in trials))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
