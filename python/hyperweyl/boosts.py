"""The energy against the holes' speed, and its limit at the speed of light."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .paper import Comparison, change
from .report import columns, number
from .sweep import Row

# Sperhake, Cook & Wang, arXiv:1909.02997, who extrapolated from speeds up to about 0.9.
PUBLISHED = {4: 0.129, 5: 0.101, 6: 0.077, 7: 0.055, 8: 0.045}
Point = tuple[float, float, float]  # a speed, an energy and its error
SLOWEST_FITTED = 0.5  # they find exponential growth above about 0.4


@dataclass(frozen=True)
class Form:
    """ln E, or E, as a polynomial in some function of the speed."""

    formula: str
    variable: Callable[[Any], Any]
    degree: int
    logarithmic: bool = True

    def fit(self, points: Sequence[Point]) -> Callable[[Any], Any]:
        """With the least misses, in units of the points' errors."""
        speeds, energies, errors = np.transpose(points)
        values, weights = ((np.log(energies), energies / errors) if self.logarithmic
                           else (energies, 1 / errors))
        terms = np.polyfit(self.variable(speeds), values, self.degree, w=weights)
        if self.logarithmic:
            return lambda v: np.exp(np.polyval(terms, self.variable(v)))
        return lambda v: np.polyval(terms, self.variable(v))

    def limit_error(self, points: Sequence[Point]) -> float:
        """The most by which the points' own errors can move the limit, and for the form's own
        error, what the fastest point has changed in it."""
        changed = [[*points[:i], (v, energy + error, error), *points[i + 1:]]
                   for i, (v, energy, error) in enumerate(points)]
        limit = self.fit(points)(1.0)
        return float(sum(abs(self.fit(other)(1.0) - limit) for other in [*changed, points[:-1]]))


def per_gamma(speed: Any) -> Any:
    return np.sqrt(1 - speed * speed)


# Those in 1/Gamma are regular where the rest masses no longer matter.
FORMS = {
    "exponential": Form("ln E = a + b v", lambda v: v, 1),
    "curved": Form("ln E = a + b v + c v^2", lambda v: v, 2),
    "lorentz": Form("E = a + b/Gamma + c/Gamma^2 + d/Gamma^3", per_gamma, 3, logarithmic=False),
    "lorentz_exponential": Form("ln E = a + b/Gamma + c/Gamma^2 + d/Gamma^3", per_gamma, 3),
}


def measured(rows: Sequence[Row]) -> list[Point]:
    """Of each run that gives them. The speed is that at infinity, if the holes are free."""
    return sorted((row.get("speed_at_infinity") or float(row["values"]["v"]), row["energy"],
                   row["error"]) for row in rows if row["energy"])


def fitted_points(rows: Sequence[Row]) -> list[Point]:
    return measured([row for row in rows if float(row["values"]["v"]) >= SLOWEST_FITTED])


def fits(rows: Sequence[Row]) -> dict[str, Callable[[Any], Any]]:
    """The forms that have fewer constants than there are fast runs."""
    fast = fitted_points(rows)
    return {name: form.fit(fast) for name, form in FORMS.items() if len(fast) > form.degree + 1}


def limits(dimensions: int, rows: Sequence[Row]) -> dict[str, Any]:
    """The limit spans every form that passes through all the error bars, with its own error. That
    is only known once each form can be tested."""
    fast, found = fitted_points(rows), fits(rows)
    by_form = {name: float(found[name](1.0)) if name in found else None for name in FORMS}
    misfits = {name: max(abs(float(fit(v)) / energy - 1) for v, energy, _ in fast)
               for name, fit in found.items()}
    passing = [name for name, fit in found.items() if len(found) == len(FORMS)
               and all(abs(fit(v) - energy) <= error for v, energy, error in fast)]
    ends = [float(found[name](1.0)) + sign * FORMS[name].limit_error(fast)
            for name in passing for sign in (-1, 1)]
    limit, error = ((max(ends) + min(ends)) / 2, (max(ends) - min(ends)) / 2) if ends else (None,
                                                                                            None)
    published = PUBLISHED.get(dimensions)
    return {"points": [dict(zip(("v", "energy", "error"), point)) for point in measured(rows)],
            "limit": limit, "error": error, "passing": passing, "limits": by_form,
            "misfits": misfits, "published": published, "difference": change(limit, published)}


def compare(sweeps: Mapping[int, Sequence[Row]]) -> Comparison:
    results = {dimensions: limits(dimensions, rows) for dimensions, rows in sweeps.items()}
    energies = [{float(row["values"]["v"]): f"{row['energy']:.4e} +- "
                 f"{row['error'] / row['energy']:.2%}" for row in rows if row["energy"]}
                for rows in sweeps.values()]
    lines = columns([["v", *(f"D = {dimensions}" for dimensions in sweeps)], *(
        [f"{v:g}", *(column.get(v, "-") for column in energies)]
        for v in sorted({v for column in energies for v in column}))])
    lines += ["", f"The limit at v = 1, from fits to v >= {SLOWEST_FITTED}, and their worst miss:"]
    lines += columns([
        ["", *(f"D = {dimensions}" for dimensions in sweeps)],
        *([form.formula, *(f"{number(found['limits'][name], '.2%')} "
                           f"({number(found['misfits'].get(name), '.1%')})"
                           for found in results.values())] for name, form in FORMS.items()),
        ["our limit", *(f"{number(found['limit'], '.2%')} +- {number(found['error'], '.2%')}"
                        for found in results.values())],
        ["published", *(number(found["published"], ".1%") for found in results.values())]])
    lines.append("Our limit spans the forms that pass through every run's error bar. There is none "
                 "if no form does, or if there are too few runs to test them all.")
    return Comparison({"forms": {name: form.formula for name, form in FORMS.items()},
                       "dimensions": {str(key): found for key, found in results.items()}},
                      "\n".join(lines))
