"""Draws snapshots of a run with ParaView, side by side or as a film, with the run's symmetries
undone and its horizons outlined.

A grid with three axes is cut in the plane z = 0. The script starts pvpython by itself, under
xvfb-run if there is no display.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path

from ..arguments import make_parser, positive
from ..errors import SYSTEM_FAILURE, Error
from ..figures import snapshots
from ..outlines import outlines_of_snapshots

# What ffmpeg needs for each kind of film: even sizes and common colours, or a palette.
FILMS = {".mp4": "pad=ceil(iw/2)*2:ceil(ih/2)*2,format=yuv420p",
         ".gif": "split[a][b];[a]palettegen[palette];[b][palette]paletteuse"}

# ParaView closes the display and opens it again. By default the server resets in between, and drops
# a connection that comes too soon.
VIRTUAL_DISPLAY = ["xvfb-run", "-a", "-s", "-screen 0 1280x1024x24 -noreset"]


@dataclass
class Index:
    """What fields.xmf says of a run."""

    path: Path
    times: list[float]
    fields: list[str]
    axes: str  # the run's, along ParaView's X, Y and Z
    odd_fields: dict[str, list[str]]  # for each symmetry, as "mirror x" or "half turn"


def read_index(directory: Path) -> Index:
    path = directory / "fields.xmf"
    try:
        root = ElementTree.parse(path).getroot()
    except (OSError, ElementTree.ParseError) as problem:
        raise Error(f"cannot read {path}: {problem}\n"
                    "A run writes it if output.fields_every is set and the grid has 2 or 3 axes.",
                    SYSTEM_FAILURE) from problem
    return Index(
        path=path.resolve(),
        times=[float(item.attrib["Value"]) for item in root.iter("Time")],
        fields=list(dict.fromkeys(item.attrib["Name"] for item in root.iter("Attribute"))),
        axes="xz" if root.find(".//Geometry[@GeometryType='VXVY']") is not None else "xyz",
        odd_fields={item.attrib["Name"]: item.attrib["Value"].split()[1:]
                    for item in root.iterfind("Domain/Information")})


def parse(words: list[str]) -> tuple[argparse.Namespace, Index]:
    parser = make_parser(__doc__)
    add = parser.add_argument
    add("directory", type=Path, help="a run's output directory")
    add("--film", action="store_true", help="make a film, which needs ffmpeg")
    add("--rate", type=positive, default=10, help="the film's frames per second (default: 10)")
    add("--output", type=Path,
        help="a .png or, for a film, an .mp4 or a .gif (default: DIRECTORY/FIELD.png or .mp4)")
    add("--field", help="default: omega_22, or else the first field")
    add("--times", type=float, nargs="+", metavar="T",
        help="draw the snapshot nearest to each (default: the last, or all for a film)")
    add("--radius", type=positive, help="the half width of a panel (default: the whole grid)")
    add("--power", type=float, default=0, help="multiply by r^POWER; waves fall as r^-(D-2)/2")
    add("--limit", type=positive,
        help="colours span -LIMIT to LIMIT (default: the range in the last panel)")
    add("--mask", type=positive, metavar="VALUE", help="black where the field W is below this")
    add("--no-horizons", action="store_true", help="leave the horizons out")
    add("--pixels", type=positive, default=700, help="the width of a panel (default: 700)")
    options = parser.parse_args(words)

    index = read_index(options.directory)
    spellings = {field.lower(): field for field in index.fields}
    wanted = options.field or spellings.get("omega_22", index.fields[0])
    options.field = spellings.get(wanted.lower(), wanted)
    for field in [options.field] + ["W"] * bool(options.mask):
        if field not in index.fields:
            parser.error(f"the snapshots have no {field}, only {', '.join(index.fields)}")
    options.film = options.film or bool(options.output and options.output.suffix.lower() in FILMS)
    options.times = [min(index.times, key=lambda time: abs(time - near))
                     for near in options.times or index.times[0 if options.film else -1:]]
    suffixes = list(FILMS) if options.film else [".png"]
    options.output = options.output or options.directory / f"{options.field}{suffixes[0]}"
    if (options.output.suffix.lower() not in suffixes
            or not os.access(options.output.parent, os.W_OK)):
        parser.error(f"cannot write {options.output}: it must be a {' or a '.join(suffixes)} in a "
                     "writable directory")
    return options, index


def call(command: list[str], name: str, **more: str) -> None:
    if subprocess.run(command, env=os.environ | more, stdin=subprocess.DEVNULL).returncode != 0:
        raise Error(f"{name} failed, as said above", SYSTEM_FAILURE)


def draw(options: argparse.Namespace, index: Index, scratch: Path) -> None:
    """A film's frames go to `scratch`."""
    horizons = ([([], "")] * len(options.times) if options.no_horizons else
                outlines_of_snapshots(options.directory, options.times, len(index.axes)))
    task = scratch / "options.json"
    task.write_text(json.dumps({**vars(index), **vars(options), "horizons": horizons,
                                "frames": scratch}, default=str))
    screenless = sys.platform == "linux" and not os.environ.get("DISPLAY")
    launcher = VIRTUAL_DISPLAY if screenless and shutil.which("xvfb-run") else []
    # Some builds of ParaView need no display, so it is tried anyway.
    name = "ParaView" + (", which had neither a display nor xvfb-run (Debian: xvfb, xauth),"
                         if screenless and not launcher else "")
    call([*launcher, "pvpython", "--force-offscreen-rendering", snapshots.__file__], name,
         HDF5_USE_FILE_LOCKING="FALSE",  # many cluster file systems refuse locks
         **{snapshots.OPTIONS: str(task)})


def main(words: list[str]) -> None:
    options, index = parse(words)
    if not shutil.which("pvpython"):
        raise Error("this needs ParaView's pvpython (Debian: python3-paraview)", SYSTEM_FAILURE)
    if options.film and not shutil.which("ffmpeg"):
        raise Error("a film needs ffmpeg (Debian: ffmpeg)", SYSTEM_FAILURE)
    with tempfile.TemporaryDirectory() as scratch:
        draw(options, index, Path(scratch))
        if options.film:
            suffix = options.output.suffix.lower()
            film = f"{scratch}/film{suffix}"  # ffmpeg would read meanings into a user's name
            call(["ffmpeg", "-loglevel", "error", "-framerate", f"{options.rate:g}", "-i",
                  f"{scratch.replace('%', '%%')}/%d.png", "-vf", FILMS[suffix], film], "ffmpeg")
            shutil.copyfile(film, options.output)
    print(options.output)
