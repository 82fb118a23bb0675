"""Kinds of command-line argument that the scripts share. Needs only the standard library."""

import argparse
import math
import re


def positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is not a positive number")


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
