"""Kinds of command-line argument that the scripts share. Needs only the standard library."""

import argparse
import math
import re
from collections.abc import Collection

from .errors import Error


def positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a positive number")


def fraction(text: str) -> float:
    """Written as 1e-4, or as 0.01%."""
    value = positive(text[:-1]) / 100 if text.endswith("%") else positive(text)
    if value >= 1:
        raise argparse.ArgumentTypeError(f"{text} is not a fraction below 1, such as 1e-4 or 0.01%")
    return value


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a positive whole number")
    return int(text)


def make_parser(description: "str | None") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    # argparse takes -3 for a value but -2e0 for an option, and has no public way to change that.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    return parser


def parse_with_parts(parser: argparse.ArgumentParser, words: "list[str]",
                     names: "Collection[str]") -> argparse.Namespace:
    """For a script whose work has these named parts, of which the user may choose some."""
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: all")
    options = parser.parse_args(words)
    for part in options.parts:
        if part not in names:
            raise Error(f"there is no part {part}. The parts are {', '.join(names)}")
    return options


def add_program(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--program", metavar="PATH",
        help="default: $HYPERWEYL, or else hyperweyl beside this script, in build/ or on PATH")


def add_running(parser: argparse.ArgumentParser) -> None:
    """The options of a script that starts runs."""
    add_program(parser)
    add = parser.add_argument
    add("--set", action="append", default=[], dest="settings", metavar="KEY=VALUE",
        help="override the file in every run")
    add("--ranks", type=count, metavar="N", help="MPI processes (default: one, with no launcher)")
    add("--launcher", metavar="COMMAND",
        help="what starts the program, as in srun; it is given -n N if --ranks is "
             "(default: $HYPERWEYL_LAUNCHER, or else mpirun)")
