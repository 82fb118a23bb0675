"""Whether two runs had their moving boxes in the same places, by their boxes.dat."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .run import Array, Run

# In cells. A replayed edge is rounded outwards by less than one, and its parent's may have to give
# way by one more.
ROUNDING = 2
SLACK = 1e-3


def step(run: Run) -> float:
    """The time step of level 0."""
    return float(run.parameters["time.courant"] * 2**run.parameters["time.subcycled_levels"]
                 / run.resolution)


def spacing(run: Run, level: int) -> float:
    return float(2.0**(len(run.parameters["grid.boxes"]) - 1 - level) / run.resolution)


def rows_between(run: Run, start: float, end: float) -> Array:
    """The rows of all boxes that the run had at some time in this span."""
    rows = run.table("boxes").rows
    times = rows[:, 0]
    chosen: Array = rows[(times >= times[times <= max(start, 0)].max()) & (times <= end)]
    return chosen


def corners(run: Run, rows: Array, level: int) -> Array:
    """box x (lower, upper) x axis, with the images under a half turn."""
    boxes = rows[rows[:, 1] == level, 2:].reshape(-1, 2, rows.shape[1] // 2 - 1)
    boxes = boxes[(boxes[:, 0] < boxes[:, 1]).all(axis=1)]
    if not run.parameters.get("spacetime.half_turn"):
        return boxes
    turned = boxes.copy()
    turned[:, :, :2] = -boxes[:, ::-1, :2]
    return np.concatenate([boxes, turned])


def overhang(boxes: Array, others: Array) -> float:
    """How far the boxes' corners and centres lie outside all the others, at most."""
    axes = boxes.shape[2]
    sides = np.indices([2] * axes).reshape(axes, -1).T
    points = np.concatenate([boxes[:, sides, range(axes)].reshape(-1, axes), boxes.mean(axis=1)])
    outside = np.maximum(others[:, 0] - points[:, None], points[:, None] - others[:, 1])
    return float(outside.max(axis=2).min(axis=1, initial=np.inf).max(initial=0))


@dataclass(frozen=True)
class Mismatch:
    cells: float  # of the coarser run; infinite if one run lacks the level
    time: float
    level: int


def replays(run: Run) -> bool:
    return "grid.replay" in run.parameters


def mismatches(coarse: Run, fine: Run) -> Iterator[Mismatch]:
    """Where either run had cells that the other had not. A run can change its boxes
    only between its own steps, so the other may be a step of level 0 early or late."""
    lag = step(coarse)
    end = max(min(run.result("time") for run in (coarse, fine)) - lag, 0)
    # The longer steps of a coarse run can pass over boxes that a finer record had briefly.
    for run, other in [(coarse, fine)] + [(fine, coarse)] * (not replays(coarse)):
        changes = np.unique(np.minimum([*run.table("boxes").rows[:, 0], end], end))
        # At a change, the other's last boxes can hide a mismatch.
        for time in sorted([*changes, *(changes[:-1] + changes[1:]) / 2]):
            own, near = rows_between(run, time, time), rows_between(other, time - lag, time + lag)
            for level in map(int, np.unique(own[:, 1])):
                gap = overhang(corners(run, own, level), corners(other, near, level))
                if (cells := gap / spacing(coarse, level)) > SLACK:
                    yield Mismatch(cells, float(time), level)


def parting(coarse: Run, fine: Run) -> Mismatch | None:
    """The first mismatch that a replay cannot explain. A level reaches 3/2 of its ghost cells
    beyond the next, so in the record of a finer run it must grow, and its parent by half as much
    again, and so on. Two runs that replay one file cannot be held to each other, since each passes
    over other brief boxes of it."""
    if replays(coarse) and coarse.parameters["grid.replay"] == fine.parameters.get("grid.replay"):
        return None
    ghosts = coarse.parameters["grid.order"] // 2 + 1
    nesting = 3 * ghosts * (1 - coarse.resolution / fine.resolution) if replays(coarse) else 0
    allowed = nesting + ROUNDING * (replays(coarse) or replays(fine))
    return next((found for found in mismatches(coarse, fine) if found.cells > allowed), None)
