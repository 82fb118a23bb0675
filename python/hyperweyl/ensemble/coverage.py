"""Holds each run's printed errors against its case's true values."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from ..report import columns, number
from ..run import Run
from .cases import Case, Member
from .truth import Number, Truth

FORMAT_VERSION = 2
QUANTITIES = ("energy", "multipoles", "kodama_ishibashi", "landau_lifshitz", "kick",
              "angular_momentum", "ringdown", "instability", "waveforms", "mass", "spin", "balance",
              "scattering_angle")
# These test parts of the errors, and are no bars that a run prints.
PARTS = ("grid", "balance_by_grid")


@dataclass(frozen=True)
class Trial:
    """One quantity of one run. `miss` is the distance from the truth in error bars, for the worst
    of the quantity's numbers, and None if the run withheld it."""

    case: str
    member: str
    quantity: str
    miss: float | None
    measured: bool  # by a companion; or else the run calls its errors estimates


def worst_miss(numbers: Sequence[Number]) -> float | None:
    return max((abs(value - truth) / max(error, math.ulp(0) ** 0.5)
                for value, error, truth in numbers), default=None)


def trials(case: Case, runs: Mapping[Member, Run]) -> list[Trial]:
    plain = [run for member, run in runs.items() if not member.variant]
    truth = Truth(case, plain[-2:])
    return [Trial(case.name, member.name, quantity, worst_miss(numbers),
                  not any("only an estimate" in note for note in run.result("notes")))
            for member, run in runs.items() for quantity, numbers in truth.numbers(run)]


def tally(judged: Sequence[Trial], quantity: str) -> dict[str, Any]:
    own = [trial for trial in judged if trial.quantity == quantity]
    found: dict[str, Any] = {"withheld": sum(trial.miss is None for trial in own)}
    for kind, measured in ("measured", True), ("estimated", False):
        misses = [trial.miss for trial in own
                  if trial.miss is not None and trial.measured == measured]
        found[kind] = {"given": len(misses), "covered": sum(miss <= 1 for miss in misses),
                       "median_miss": median(misses) if misses else None,
                       "worst_miss": max(misses, default=None)}
    return found


def failures(judged: Sequence[Trial]) -> list[Trial]:
    return [trial for trial in judged if trial.quantity in QUANTITIES and (trial.miss or 0) > 1]


def planned_ratio(judged: Sequence[Trial]) -> float | None:
    """On planned grids, the median of the grid's bar on the energy over its true error."""
    misses = [trial.miss for trial in judged if trial.miss and trial.measured
              and (trial.quantity, trial.member) == ("grid", Member(1).name)]
    return 1 / median(misses) if misses else None


def table(judged: Sequence[Trial]) -> list[str]:
    rows = [["", "withheld", "measured", "covered", "median miss", "worst miss", "estimated",
             "covered", "worst miss"]]
    for quantity in (*QUANTITIES, *PARTS):
        found = tally(judged, quantity)
        bars, estimates = found["measured"], found["estimated"]
        if bars["given"] or estimates["given"]:
            rows.append([quantity, *map(str, (found["withheld"], bars["given"], bars["covered"])),
                         number(bars["median_miss"], ".2f"), number(bars["worst_miss"], ".2f"),
                         str(estimates["given"]), str(estimates["covered"]),
                         number(estimates["worst_miss"], ".2f")])
    return [*columns(rows),
            f"On planned grids, the grid's bar is {number(planned_ratio(judged), '.1f')} times its "
            "true error, in the median.",
            *(f"  {trial.case} {trial.member}: the {trial.quantity} is {trial.miss:.2f} "
              f"{'errors' if trial.measured else 'estimates'} out" for trial in failures(judged))]
