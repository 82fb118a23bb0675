"""Starts a script in a Python that has its packages, and turns errors into exit statuses."""

import importlib
import importlib.util
import os
import signal
import sys
from pathlib import Path

from .errors import SYSTEM_FAILURE, Error

PACKAGES = ("numpy", "h5py", "matplotlib")
SYSTEM_PYTHON = "/usr/bin/python3"
HANDED_OVER = "HYPERWEYL_HANDED_OVER"


def require_packages(may_hand_over: bool = True) -> None:
    """Hands the script over to the system's Python, once, if this one lacks a package."""
    handed_over = os.environ.pop(HANDED_OVER, None)
    missing = [name for name in PACKAGES if importlib.util.find_spec(name) is None]
    if not missing:
        return
    if may_hand_over and not handed_over and os.access(SYSTEM_PYTHON, os.X_OK):
        os.execve(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv], {**os.environ, HANDED_OVER: "1"})
    raise Error(f"Python lacks {', '.join(missing)}. Install them with pip, or on Debian with "
                f"apt install {' '.join('python3-' + name for name in missing)}", SYSTEM_FAILURE)


def start(command: str, may_hand_over: bool = True) -> None:
    try:
        if command != "render":  # ParaView's own Python does its work
            require_packages(may_hand_over)
        importlib.import_module(f"hyperweyl.commands.{command}").main(sys.argv[1:])
    except (Error, OSError) as problem:
        sys.stdout.flush()
        print(f"{Path(sys.argv[0]).name}: {problem}", file=sys.stderr)
        sys.exit(problem.status if isinstance(problem, Error) else SYSTEM_FAILURE)
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
