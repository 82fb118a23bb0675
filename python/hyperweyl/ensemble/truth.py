"""The true values of a case, beside those that a run printed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from .. import quasinormal, richardson
from ..errors import Error
from ..run import Run
from ..study import energies_by_one_fit
from .cases import APART, Case, Member, PerturbedHole

NEGLIGIBLE = 1e-12  # of the energy: a multipole that symmetry forbids
LIGHT_KM_S = 299792.458

Number = tuple[complex, float, complex]  # a printed value, its error, and the truth
Numbers = Iterator[tuple[str, list[Number]]]

exact_frequency = cache(quasinormal.frequency)


class Truth:
    """The limits of a case's runs at its order, from the planned resolution up. For superposed
    holes they are also taken to an infinite distance, as 1 / distance^(D-3)."""

    needs = ""  # what each of those runs must give

    def __init__(self, case: Case, runs: Mapping[Member, Run]) -> None:
        self.case = case
        self.runs = [run for member, run in sorted(runs.items(), key=lambda pair: pair[0].factor)
                     if member == Member(member.factor, case.order) and member.factor >= 1]
        self.apart = runs.get(Member(1, variant="apart"))
        needed = [*self.runs, *filter(None, [self.apart])]
        if len(self.runs) < 3 or not all(run.result(self.needs) for run in needed):
            raise Error(f"{case.name} has no true values: that takes three finished runs at the "
                        "planned resolution or above")

    def limit(self, of: Callable[[Run], Any], values: Sequence[float] = ()) -> richardson.Estimate:
        """`values` take the place of the runs' own."""
        found = richardson.estimate([run.resolution for run in self.runs],
                                    values or [of(run) for run in self.runs], self.case.order)
        if not self.apart:
            return found
        shift = (of(self.apart) - of(self.runs[0])) / (1 - APART**(3 - self.case.dimensions))
        return replace(found, value=found.value + shift)

    def values(self) -> dict[str, Any]:
        raise NotImplementedError

    def numbers(self, run: Run) -> Numbers:
        """Each quantity, with those of its numbers that the run gives."""
        raise NotImplementedError

    def is_exact(self, quantity: str) -> bool:
        """Whether the truth owes nothing to the runs."""
        raise NotImplementedError


class TruthOfCollision(Truth):
    needs = "multipoles"

    def __init__(self, case: Case, runs: Mapping[Member, Run]) -> None:
        super().__init__(case, runs)
        self.energy = self.limit(lambda run: run.result("energy_infinity.value"),
                                 energies_by_one_fit(self.runs))
        self.kick = self.limit(lambda run: run.result("kick_km_s")[0]).value
        self.multipoles = {
            degree: self.limit(lambda run: run.result("multipoles")[degree]).value
            for degree, energy in self.runs[-1].result("multipoles").items()
            if energy > NEGLIGIBLE * self.energy.value}

    def values(self) -> dict[str, Any]:
        return {"energy": self.energy.value, "error": self.energy.error, "kick_km_s": self.kick,
                "multipoles": self.multipoles}

    def is_exact(self, quantity: str) -> bool:
        return quantity == "ringdown" and not self.case.impact

    def energy_in_frame_of(self, run: Run) -> float:
        """As a fraction of the ADM mass, a boost V adds V times the waves' momentum."""
        drift: float = (run.result("adm_momentum") or [0])[0] / (run.result("adm_mass") or 1)
        return self.energy.value - drift * self.kick / LIGHT_KM_S * (1 - self.energy.value)

    def frequency(self) -> list[float]:
        if self.is_exact("ringdown"):
            exact = exact_frequency(self.case.dimensions)
            return [exact.real, exact.imag]
        return list(self.runs[-1].result("ringdown.omega_r_h") or [])

    def numbers(self, run: Run) -> Numbers:
        for name, group, key in (("energy", "energy_infinity", "value"),
                                 ("landau_lifshitz", "landau_lifshitz", "energy")):
            found = run.result(group)
            energy = self.energy_in_frame_of(run)
            yield name, [(found[key], found["error"], energy)] if found else []
        for name, keys in (("multipoles", ("multipoles", "multipole_errors")),
                           ("kodama_ishibashi", ("kodama_ishibashi.multipoles",
                                                 "kodama_ishibashi.errors"))):
            values, errors = (run.result(key) or {} for key in keys)
            if name == "multipoles" or not self.case.impact:  # the other sees only m = 0 about x
                yield name, [(values[degree], errors[degree], truth)
                             for degree, truth in self.multipoles.items() if degree in values]
        if self.case.impact:
            key = "angular_momentum_radiated"
            truth = self.limit(lambda fine: fine.result(key)["value"][2]).value
            spin = run.result(key)
            yield "angular_momentum", [(spin["value"][2], spin["error"], truth)] if spin else []
        elif self.case.ratio != 1 or not run.parameters["spacetime.reflect_x"]:
            kick = run.result("kick_km_s")
            yield "kick", [(kick[0], run.result("kick_error_km_s")[0], self.kick)] if kick else []
        fit = run.result("ringdown")
        yield "ringdown", list(zip(fit["omega_r_h"], fit["error"], self.frequency())) if fit else []


class TruthOfMode(Truth):
    """Without spin, the mode is the quasinormal one."""

    needs = "instability"

    def __init__(self, case: PerturbedHole, runs: Mapping[Member, Run]) -> None:
        super().__init__(case, runs)
        self.spins = case.spin != 0
        self.mode = exact_frequency(case.dimensions) if not self.spins else complex(
            self.limit(lambda run: run.result("instability.frequency")).value,
            self.limit(lambda run: run.result("instability.growth_rate")).value)

    def values(self) -> dict[str, Any]:
        return {"frequency": self.mode.real, "growth_rate": self.mode.imag}

    def is_exact(self, quantity: str) -> bool:
        return not self.spins

    def numbers(self, run: Run) -> Numbers:
        fit = run.result("instability")
        yield "instability", [(complex(fit["frequency"], fit["growth_rate"]), fit["error"],
                               self.mode)] if fit else []


def truth_of(case: Case, runs: Mapping[Member, Run]) -> Truth:
    return (TruthOfMode(case, runs) if isinstance(case, PerturbedHole)
            else TruthOfCollision(case, runs))
