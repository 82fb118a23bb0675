"""Holds each run's printed errors against its collision's true values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from ..report import columns
from ..run import Run
from ..study import energy_and_budget
from .cases import Member
from .truth import Number, Truth, TruthOfCollision

FORMAT_VERSION = 1
QUANTITIES = ("energy", "multipoles", "kodama_ishibashi", "kick", "ringdown", "landau_lifshitz",
              "angular_momentum", "instability", "series")


@dataclass(frozen=True)
class Trial:
    """One quantity of one run. `miss` is the distance from the truth in error bars, for the worst
    of the quantity's numbers, and None if the run withheld it."""

    case: str
    member: str
    quantity: str
    miss: float | None


def worst_miss(numbers: Sequence[Number]) -> float | None:
    return max((abs(value - truth) / error for value, error, truth in numbers), default=None)


def series_trials(truth: TruthOfCollision, runs: Mapping[Member, Run]) -> Iterator[Trial]:
    """What scripts/convergence would make of each two and three neighbouring resolutions."""
    for order in (4, 6, 8):
        ladder = sorted((member for member in runs if member == Member(member.factor, order)
                         and runs[member] is not truth.runs[-1]), key=lambda member: member.factor)
        for count in (2, 3):
            for members in zip(*(ladder[start:] for start in range(count))):
                estimate, budget = energy_and_budget([runs[member] for member in members])
                numbers = ([(estimate.value, sum(budget.values()), truth.energy.value)]
                           if estimate and budget else [])
                yield Trial(truth.case.name, "+".join(member.name for member in members), "series",
                            worst_miss(numbers))


def trials(truth: Truth, runs: Mapping[Member, Run]) -> list[Trial]:
    """The finest run is all but the truth itself, so it is judged only where that is exact."""
    return [*(Trial(truth.case.name, member.name, quantity, worst_miss(numbers))
              for member, run in runs.items() for quantity, numbers in truth.numbers(run)
              if run is not truth.runs[-1] or truth.is_exact(quantity)),
            *(series_trials(truth, runs) if isinstance(truth, TruthOfCollision) else [])]


def tally(judged: Sequence[Trial], quantity: str) -> dict[str, Any]:
    misses = [trial.miss for trial in judged if trial.quantity == quantity]
    given = [miss for miss in misses if miss is not None]
    return {"withheld": len(misses) - len(given), "given": len(given),
            "covered": sum(miss <= 1 for miss in given),
            "median_miss": median(given) if given else None, "worst_miss": max(given, default=None)}


def table(judged: Sequence[Trial]) -> list[str]:
    rows = [["", "withheld", "given", "covered", "median miss", "worst miss"]]
    for quantity in QUANTITIES:
        if (found := tally(judged, quantity))["given"]:
            rows.append([quantity, str(found["withheld"]), str(found["given"]),
                         f"{found['covered'] / found['given']:.1%}",
                         f"{found['median_miss']:.2f}", f"{found['worst_miss']:.2f}"])
    return [*columns(rows),
            *(f"  {trial.case} {trial.member}: the {trial.quantity} is {trial.miss:.2f} errors out"
              for trial in judged if trial.miss is not None and trial.miss > 1)]
