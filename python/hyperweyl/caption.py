"""What a run collides, in the few words that head a figure."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

MOST_LISTED = 3  # holes, of which each value is given
# A hole's keys, and what their sizes are called.
MOTIONS = {"velocity": "speed", "momentum": "momentum"}
SPINS = {"spin": "spin", "a": "a", "angular_momentum": "J"}


def size(value: Any) -> float:
    return math.hypot(*value) if isinstance(value, list) else float(value or 0)


def each(name: str, values: Iterable[float]) -> str:
    texts = [f"{value:.3g}" for value in values]
    return f"{name} = " + (texts[0] + " each" * (len(texts) > 1) if len(set(texts)) == 1 else
                           " and ".join(texts))


def of_holes(holes: Sequence[dict[str, Any]]) -> list[str]:
    count = {2: "two", 3: "three"}.get(len(holes), len(holes))
    found = ["one hole" if len(holes) == 1 else f"{count} holes"]
    if len(holes) > 1:
        found.append("from rest" * (not any(size(hole.get(key)) for hole in holes
                                            for key in MOTIONS)))
    if len(holes) <= MOST_LISTED:
        found.append(each("μ", (hole["mu"] for hole in holes)))
        found += [each(name, (size(hole.get(key)) for hole in holes))
                  for key, name in (MOTIONS | SPINS).items()
                  if any(size(hole.get(key)) for hole in holes)]
    if len(holes) == 2:
        found.append(each("separation", [math.dist(*(hole["position"] for hole in holes))]))
    return [fact for fact in found if fact]


def facts(parameters: dict[str, Any]) -> list[str]:
    found = [f"D = {parameters['spacetime.dimensions']}"]
    if holes := parameters.get("black_holes"):
        found += of_holes(holes)
    elif radius := parameters.get("black_string.radius"):
        found += ["a black string", f"radius {radius:g}"]
    elif amplitude := parameters.get("wave.amplitude"):
        found += ["a wave packet", f"amplitude {amplitude:g}"]
    elif parameters.get("initial_data.file"):
        found.append("data from a file")
    if period := parameters.get("spacetime.period"):
        found.append(f"period {period:g}")
    return found


def shared(lists: Sequence[Sequence[str]]) -> str:
    """The facts that hold for every run."""
    known = [found for found in lists if found]
    return ", ".join(fact for fact in (known[0] if known else [])
                     if all(fact in found for found in known))
