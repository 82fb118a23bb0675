"""What a series must do next to bring its energy's error down to a goal."""

from dataclasses import dataclass
from typing import Any

from .study import Study, energy_and_budget

# The resolutions, over the file's own. Multiples of an eighth keep the boxes' edges in place.
LADDER = (1, 1.25, 1.5, 2, 2.5, 3, 4)
FEWEST_RUNS = 3  # for an order
RADIUS_FACTORS = (1, 2, 4)
# A part of the error that falls by less than this from run to run, or with twice the radii, stalls.
LEAST_GAIN = 1.5
UNSOUND = ("diverges", "too_slow")


@dataclass(frozen=True)
class Verdict:
    step: str  # "reached", "finer", "wider" or "out_of_reach"
    reason: str


def shares(study: Study) -> dict[str, float]:
    """The error's parts, over the energy."""
    if not study.infinity:
        return {}
    return {name: part / study.infinity.value for name, part in (study.budget() or {}).items()}


def from_spheres(parts: dict[str, float]) -> float:
    return parts["radius"] + parts["integration"]


def spheres_limit(study: Study, goal: float) -> bool:
    """Whether the spheres' part leaves the grid's too little room. Much of it can be the grid's
    noise, so it counts only once a finer grid has failed to reduce it."""
    _, before = energy_and_budget(study.runs[:-1])
    now = study.budget()
    return (before is not None and now is not None and from_spheres(shares(study)) > 0.8 * goal
            and LEAST_GAIN * from_spheres(now) > from_spheres(before))


def judge(study: Study, goal: float, narrower: Study | None) -> Verdict:
    """`study` has the first three rungs of the ladder, or more. `narrower` had half its radii."""
    if not (parts := shares(study)):
        return Verdict("out_of_reach", "a run gives no energy at infinity. Its notes say why")
    sound = study.infinity is not None and study.infinity.rate.verdict not in UNSOUND
    if sound and sum(parts.values()) <= goal:
        return Verdict("reached", f"the error is {sum(parts.values()):.1e} of the energy")
    if spheres_limit(study, goal):
        spheres = from_spheres(parts)
        if narrower and LEAST_GAIN * spheres > from_spheres(shares(narrower)):
            return Verdict("out_of_reach", f"going to infinite radius leaves {spheres:.1e}, and "
                                           "neither a finer grid nor larger spheres reduce that")
        return Verdict("wider", f"going to infinite radius leaves {spheres:.1e}")
    grid = (f"the grid's error is {parts['resolution']:.1e}" if sound
            else "the energy does not converge")
    reach = LADDER[-1] / LADDER[len(study.runs) - 1]
    if reach == 1 or parts["resolution"] / reach**study.scheme > goal:
        return Verdict("out_of_reach", f"{grid} at resolution {study.finest.resolution:g}. Even "
                                       f"{LADDER[-1]} times the first resolution would not do")
    return Verdict("finer", grid)


def record(goal: float, verdict: Verdict) -> dict[str, Any]:
    """For convergence.json."""
    return {"goal": goal, "reached": verdict.step == "reached", "reason": verdict.reason}


def sentence(goal: float, verdict: Verdict) -> str:
    aim = f"An accuracy of {goal:g}"
    return {"reached": f"{aim} is reached: {verdict.reason}.",
            "finer": f"{aim} needs a finer grid: {verdict.reason}.",
            "wider": f"{aim} needs larger spheres: {verdict.reason}.",
            "out_of_reach": f"{aim} is out of reach: {verdict.reason}."}[verdict.step]
