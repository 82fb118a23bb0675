"""The horizons as curves in the plane that is drawn: that of x and z in d = 2, and of x and y in
d = 3. Needs only the standard library."""

import math
import xml.etree.ElementTree as ElementTree
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path

POINTS = 120
Shape = list[float]  # the centre's x, y and z, the degree, and the coefficients of ln r
Searches = dict[float, dict[int, Shape]]  # by the time, and by the horizon's number
Outline = list[tuple[float, float]]


def read_searches(directory: Path) -> Searches:
    """Also those that found nothing, which only horizons.dat has."""
    def rows(name: str) -> list[list[float]]:
        path = directory / name
        # A run may be writing the last line.
        lines = path.read_text().split("\n")[:-1] if path.is_file() else []
        return [[float(word) for word in line.split()] for line in lines
                if line.strip() and not line.startswith("#")]

    searches: Searches = {row[0]: {} for row in rows("horizons.dat")}
    for time, number, *shape in rows("horizon_shapes.dat"):
        searches.setdefault(time, {})[round(number)] = shape
    return searches


def harmonics(theta: float, degree: int, orders: int) -> Iterator[tuple[int, int, float]]:
    """l, m < orders and Schmidt's Y_lm at phi = 0. Past theta = pi they are those at phi = pi."""
    diagonal = 1.0
    for m in range(orders):
        if m > 0:
            diagonal *= math.sin(theta) * (math.sqrt(1 - 0.5 / m) if m > 1 else 1)
        before, value = 0.0, diagonal
        for n in range(m, degree + 1):
            yield n, m, value
            before, value = value, (((2 * n + 1) * math.cos(theta) * value
                                     - math.sqrt(n * n - m * m) * before)
                                    / math.sqrt((n + 1)**2 - m * m))


def outline(shape: Shape, degree: int, axes: int) -> Outline:
    """The section through the horizon's centre."""
    x, y, _, _, *a = shape
    points = []
    for k in range(POINTS):
        theta = 2 * math.pi * k / POINTS
        r = math.exp(sum(a[n * n + n + m if axes == 3 else n] * value
                         for n, m, value in harmonics(theta, degree, 1 + degree * (axes == 3))))
        points.append((x + r * math.cos(theta), y + r * math.sin(theta)))
    return points


def blend(first: Sequence[float], second: Sequence[float], share: float) -> Shape:
    return [a + share * (b - a) for a, b in zip_longest(first, second, fillvalue=0.0)]


def outlines_at(searches: Searches, time: float, axes: int) -> list[Outline]:
    """The horizons of the nearest search. Those that both neighbouring searches found are
    interpolated between them."""
    if not searches:
        return []
    earlier = max((t for t in searches if t <= time), default=min(searches))
    later = min((t for t in searches if t >= time), default=max(searches))
    near, far = sorted((earlier, later), key=lambda t: abs(t - time))
    share = (time - near) / (far - near) if far != near else 0
    return [outline(blend(shape, other, share), round(max(shape[3], other[3])), axes)
            for number, shape in searches[near].items()
            for other in [searches[far].get(number, shape)]]


def sections(path: Path) -> list[Outline]:
    """Of each surface in a file, through its poles. Its points go from one pole to the other."""
    arrays = {item.attrib["Name"]: (item.text or "").split()
              for item in ElementTree.parse(path).iter("DataArray")}
    numbers = [float(word) for word in arrays["position"]]
    surfaces: dict[str, list[list[float]]] = {}
    for index, horizon in enumerate(arrays["horizon"]):
        surfaces.setdefault(horizon, []).append(numbers[3 * index:3 * index + 3])
    outlines = []
    for points in surfaces.values():
        (right, middle, height), (left, _, _) = points[0], points[-1]
        cut = [(x, y) for x, y, z in points if abs(z - height) < 1e-5 * (right - left)]
        outlines.append([point for point in cut if point[1] >= middle]
                        + [point for point in reversed(cut) if point[1] < middle])
    return outlines


def outlines_of_snapshots(directory: Path, times: Sequence[float],
                          axes: int) -> list[tuple[list[Outline], str]]:
    """For each time the outlines, and a remark if they are not those of that very time. That is so
    in a run whose release wrote no surfaces."""
    index = directory / "horizons.pvd"
    listed = ElementTree.parse(index).iter("DataSet") if index.is_file() else []
    surfaces = {float(item.attrib["timestep"]): directory / item.attrib["file"] for item in listed}
    searches = {} if surfaces.keys() >= set(times) else read_searches(directory)

    def at(time: float) -> tuple[list[Outline], str]:
        if time in surfaces:
            return sections(surfaces[time]), ""
        outlines = outlines_at(searches, time, axes)
        nearest = min(searches, key=lambda t: abs(t - time), default=time)
        return outlines, f"horizons seen at t = {nearest:.4g}" * bool(outlines and nearest != time)

    return [at(time) for time in times]
