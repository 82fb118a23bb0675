"""The true values of a case, beside those that a run printed."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from .. import curves, quasinormal, richardson
from ..run import Run
from ..study import energies_by_one_fit
from .cases import Case

# Below these, a multipole's share of the energy, a kick in km/s and a spin vanish by symmetry.
LEAST_SHARE, LEAST_KICK, LEAST_SPIN = 1e-12, 1e-6, 1e-9

Number = tuple[complex, float, complex]  # a printed value, its error, and the truth
Numbers = Iterator[tuple[str, list[Number]]]

exact_frequency = cache(quasinormal.frequency)


def entry(run: Run, key: str, index: Any = None) -> Any:
    found = run.result(key)
    return found if index is None or found is None else (
        found.get(index) if isinstance(found, dict) else found[index])


class Truth:
    """What is not known otherwise is the limit of the two finest runs, at the grid's order. For
    superposed holes that is the result of those data, so the energy is judged without the error
    that their distance adds."""

    def __init__(self, case: Case, finest: Sequence[Run]) -> None:
        self.case, self.finest = case, finest
        self.gain = richardson.gain(finest[0].resolution, finest[1].resolution,
                                    finest[1].parameters["grid.order"])

    def limit(self, values: Sequence[Any]) -> Any:
        coarse, fine = values
        return fine if coarse is None or fine is None else fine + self.gain * (fine - coarse)

    def of(self, key: str, index: Any = None) -> Any:
        return self.limit([entry(run, key, index) for run in self.finest])

    def energy(self) -> Any:
        return self.case.known.get("energy") or self.limit(energies_by_one_fit(self.finest))

    def known(self) -> set[str]:
        """The quantities whose truth owes nothing to the runs."""
        return {*self.case.known, "balance", "balance_by_grid",
                *([] if self.case.spins else ["ringdown", "instability"])}

    def grid(self, run: Run) -> list[Number]:
        """The grid's part alone, with the run's own fit in radius for the truth too."""
        if not run.result("energy_infinity") or run.radii != self.finest[1].radii:
            return []
        *finer, own = energies_by_one_fit([*self.finest, run])
        return [(own, run.result("energy_infinity.grid_error"), self.limit(finer))]

    def waveforms(self, run: Run) -> list[Number]:
        """The quadrupole on the innermost sphere, where it is furthest from the finest run's."""
        found: list[Number] = []
        for news, key in enumerate(("waveform_errors.omega", "waveform_errors.news")):
            if run.result(key) and run.radii == self.finest[1].radii:
                (time, own), (times, true) = (one.waveform(run.radii[0], news=bool(news))
                                              for one in (run, self.finest[1]))
                both = time[time < min(times[-6], time[-6])]
                miss = np.abs(own[:len(both)] - curves.interpolate(times, true, both)).max()
                found.append((float(miss), entry(run, key, 0), 0))
        return found

    def waves(self, run: Run) -> Numbers:
        energy, found = self.energy(), run.result("energy_infinity")
        yield "energy", [(found["value"], found["error"] - found["violation_error"],
                          energy)] if found else []
        yield "grid", self.grid(run)
        yield "landau_lifshitz", [(run.result("landau_lifshitz.energy"),
                                   run.result("landau_lifshitz.error"), energy)]
        degrees = [degree for degree, part in (self.finest[1].result("multipoles") or {}).items()
                   if part > LEAST_SHARE * energy]
        yield "multipoles", [(entry(run, "multipoles", n), entry(run, "multipole_errors", n),
                              self.of("multipoles", n)) for n in degrees]
        if self.case.spins:
            key = "angular_momentum_radiated"
            yield "angular_momentum", [(entry(run, f"{key}.value", 2), run.result(f"{key}.error"),
                                        self.of(f"{key}.value", 2))]
        else:  # this method sees only m = 0 about x
            yield "kodama_ishibashi", [(entry(run, "kodama_ishibashi.multipoles", n),
                                        entry(run, "kodama_ishibashi.errors", n),
                                        self.of("multipoles", n)) for n in degrees]
        if abs(self.of("kick_km_s", 0) or 0) > LEAST_KICK:
            yield "kick", [(entry(run, "kick_km_s", 0), entry(run, "kick_error_km_s", 0),
                            self.of("kick_km_s", 0))]
        exact = None if self.case.spins else exact_frequency(self.case.dimensions)
        yield "ringdown", [
            (entry(run, "ringdown.omega_r_h", part), entry(run, "ringdown.error", part),
             (exact.real, exact.imag)[part] if exact else self.of("ringdown.omega_r_h", part))
            for part in (0, 1)]
        yield "waveforms", self.waveforms(run)

    def balances(self, run: Run) -> Numbers:
        """The printed error of the mass holds the balance, so the second test is the harder one: it
        takes the grid's error of the mass from the companion alone."""
        balance, error = run.result("energy_infinity.balance"), run.result("energy_infinity.error")
        yield "balance", [] if balance is None else [
            (balance, error + run.result("horizon.mass_error"), 0)]
        if (balance is not None and not run.result("energy_infinity.violation_error")
                and (other := run.companion()) and other.result("horizon.mass")):
            apart = abs(run.result("horizon.mass") - other.result("horizon.mass"))
            gain = richardson.gain(other.resolution, run.resolution,
                                   run.parameters["grid.order"] / 2)
            yield "balance_by_grid", [(balance, error + gain * apart, 0)]

    def all_numbers(self, run: Run) -> Numbers:
        if self.finest[1].result("outcome") == "scattering":
            key = "scattering_angle"
            yield key, [(run.result(key), run.result(f"{key}_error"), self.of(key))]
        elif len(self.case.holes) > 1:
            yield from self.waves(run)
            yield from self.balances(run)
        elif run.radii:
            fit = run.result("instability")
            yield "instability", [(complex(fit["frequency"], fit["growth_rate"]), fit["error"],
                                   exact_frequency(self.case.dimensions))] if fit else []
        for name in "mass", "spin":
            true = self.case.known.get(name, self.of(f"horizon.{name}"))
            if name == "mass" and self.finest[1].result("energy_infinity.violation_error") == 0:
                true = 1 - self.limit(energies_by_one_fit(self.finest))  # which is far more precise
            if abs(true or 0) > LEAST_SPIN:
                yield name, [(run.result(f"horizon.{name}"), run.result(f"horizon.{name}_error"),
                              true)]

    def numbers(self, run: Run) -> Numbers:
        """Each quantity, with those of its numbers that the run gives. The finest run is all but
        the truth itself, so it is judged only where that is known."""
        for quantity, numbers in self.all_numbers(run):
            if run is not self.finest[1] or quantity in self.known():
                yield quantity, [number for number in numbers if None not in number]
