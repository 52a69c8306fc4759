"""The command graze-report."""
from __future__ import annotations

import argparse
import math
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import NoReturn, Sequence

from . import __version__
from .result import load
from .selection import SelectionError, put_beside, select
from .store import ResultError

_FAILED, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


def _say(message: str) -> None:
    """One line, whatever the names in it hold."""
    line = "".join(each if each.isprintable() else repr(each)[1:-1] for each in message)
    print(f"graze-report: {line}", file=sys.stderr)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        _say(f"{message} (see --help)")
        sys.exit(_BAD_INPUT)


def _assignment(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if math.isnan(number):
        raise argparse.ArgumentTypeError(f"expected NAME=NUMBER, such as alpha=5.9, not {text!r}")
    return name.strip(), number


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="graze-report", allow_abbrev=False,
                     description="Draws a result of graze as figures, in PNG and PDF, and as one "
                                 "page, index.html, that works offline.")
    parser.add_argument("result", metavar="RESULT.h5", type=Path)
    parser.add_argument("-o", "--output", metavar="FOLDER", type=Path, required=True,
                        help="made if it is missing; files of the same names in it are replaced")
    parser.add_argument("--study", metavar="NAME", action="append", default=[],
                        help="draw this study only; may be repeated")
    parser.add_argument("--at", metavar="NAME=VALUE", action="append", default=[], type=_assignment,
                        help="draw only the sections nearest to this value of one of their "
                             "parameters; may be repeated")
    parser.add_argument("--plot", metavar="NAME",
                        help="draw all figures in this output of the study, in place of the "
                             "amplitude")
    parser.add_argument("--beside", metavar="OTHER.h5", action="extend", nargs="+", default=[],
                        type=Path, help="also draw and table the studies of the same names in "
                                        "these results, with the main one's")
    parser.add_argument("--version", action="version", version=f"graze-report {__version__}")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        with load(options.result) as result, ExitStack() as opened:
            views = select(result, options.study, dict(options.at), options.plot)
            put_beside(views, [opened.enter_context(load(path)) for path in options.beside])
            for view in views:
                if options.plot not in (None, view.y):
                    _say(f"{view.study.name}: has no {options.plot}, so its amplitude is drawn")
            from .report import write_report  # Bad input need not wait for matplotlib to load.
            write_report(result, views, options.output, _say)
    except (ResultError, SelectionError) as error:
        _say(str(error))
        return _BAD_INPUT
    except OSError as error:
        _say(f"cannot write {error.filename or options.output}: {error.strerror or error}")
        return _FAILED
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0
