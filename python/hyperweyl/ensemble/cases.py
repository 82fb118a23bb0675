"""The ensemble's collisions, and the settings with which each is run."""

import math
from dataclasses import dataclass, replace

# Departures from the plan.
VARIANTS = {
    "paper": ["gauge.preset=paper"],
    "plain_lapse": ["gauge.initial_lapse=one", "gauge.slow_start=0"],
    "no_slow_start": ["gauge.slow_start=0"],
    "slicing_1": ["gauge.slicing=1"],
    "slicing_3": ["gauge.slicing=3"],
    "weak_shift": ["gauge.shift_driver=0.25", "gauge.shift_damping=1"],
    "no_limiter": ["gauge.shift_limiter=false"],
    "points_4": ["extraction.points=4"],
    "points_6": ["extraction.points=6"],
    "points_8": ["extraction.points=8"],
    "shift_small": ["extraction.centre=[0.25]", "spacetime.reflect_x=false"],
    "shift_large": ["extraction.centre=[1.5]", "spacetime.reflect_x=false"],
}
# Extraction radii, in units of the innermost that is planned for equal holes.
RADII = {"near": (0.35, 0.45, 0.55), "two": (0.75, 1.25), "close": (1.8, 1.9, 2),
         "far": (2, 2.5, 3, 3.5, 4), "one_near": (0.4,), "one": (1,), "one_far": (4,)}
INNERMOST = {4: 30, 5: 20, 6: 16, 7: 16, 8: 12, 9: 12, 10: 12}
# The same collision from this many times the distance, and with a centre of mass that moves.
APART = 2
DRIFTS = {"drift_small": 0.1, "drift_large": -0.3}


@dataclass(frozen=True)
class Member:
    """One run of a case. `factor` is its resolution over the one planned for its order."""

    factor: float
    order: int = 6
    variant: str = ""

    @property
    def name(self) -> str:
        order = "" if self.variant and self.order == 6 else self.order
        return f"{self.variant or 'order'}{order}_x{self.factor:g}"


@dataclass(frozen=True)
class Case:
    """Two holes, with mu = 1 and mu = `ratio`, around their centre of mass. They are at rest,
    unless the second has a `speed` or, in Bowen-York data, a `momentum`. They meet head-on, unless
    they have an `impact` parameter. The runs at `order` give the true values."""

    dimensions: int
    ratio: float
    distance: float
    members: tuple[Member, ...]
    speed: float = 0
    momentum: float = 0
    impact: float = 0
    order: int = 6

    @property
    def name(self) -> str:
        return (f"D{self.dimensions}_q{self.ratio:g}_d{self.distance:g}"
                + f"_v{self.speed:g}" * (self.speed > 0)
                + f"_p{self.momentum:g}" * (self.momentum > 0)
                + f"_b{self.impact:g}" * (self.impact > 0))

    def holes(self, variant: str = "") -> str:
        """With no total momentum, unless the variant drifts."""
        rapidity = math.atanh(self.speed)
        rapidities = (-math.asinh(self.ratio * math.sinh(rapidity)), rapidity)
        ratio = round(self.ratio * math.cosh(rapidities[1]) / math.cosh(rapidities[0]), 12)
        distance = self.distance * (APART if variant == "apart" else 1)
        drift = math.atanh(DRIFTS.get(variant, 0))
        speeds = [round(math.tanh(x + drift), 12) for x in rapidities]
        motions = ([f" velocity = [{v!r}];" for v in speeds] if self.speed else
                   [f" momentum = [{p!r}];" for p in (-self.momentum, self.momentum)]
                   if self.momentum else ["", ""])
        positions = ([x * share / (1 + ratio) for x in (distance, self.impact) if x]
                     for share in (ratio, -1))
        return "( " + ", ".join(f"{{ mu = {mu}; position = {x!r};{motion} }}" for mu, x, motion
                                in zip((1.0, self.ratio), positions, motions)) + " )"

    @property
    def text(self) -> str:
        return (f"spacetime   = {{ dimensions = {self.dimensions}; }};\n"
                f"black_holes = {self.holes()};\n")

    def settings(self, member: Member, planned_resolution: float) -> list[str]:
        settings = [f"grid.order={member.order}", "checkpoint.every=0"]
        if member.variant in ("apart", *DRIFTS):  # these have plans of their own
            return [*settings, f"black_holes={self.holes(member.variant)}"]
        settings.append(f"grid.resolution={round(member.factor * planned_resolution, 6)}")
        if member.variant in RADII:
            radii = (f"{INNERMOST[self.dimensions] * x:g}" for x in RADII[member.variant])
            return [*settings, f"extraction.radii=[{', '.join(radii)}]"]
        return settings + VARIANTS.get(member.variant, [])


@dataclass(frozen=True)
class PerturbedHole(Case):
    """A lone hole with mu = 1, the seed of a bar, and the rotation parameter `spin`."""

    spin: float = 0

    @property
    def name(self) -> str:
        return f"D{self.dimensions}_a{self.spin:g}"

    def holes(self, variant: str = "") -> str:
        return f"( {{ mu = 1.0; a = {self.spin!r}; }} )"

    @property
    def text(self) -> str:
        return super().text + "perturbation = { amplitude = 1e-3; m = 2; };\n"


def series(*factors: float, order: int = 6) -> tuple[Member, ...]:
    return tuple(Member(factor, order) for factor in factors)


def varied(names: str, factor: float = 1, order: int = 6) -> tuple[Member, ...]:
    return tuple(Member(factor, order, name) for name in names.split())


def at_rest(dimensions: int, ratio: float, distance: float, members: tuple[Member, ...]) -> Case:
    """Where order 8 is planned, it takes the place of order 6, which keeps a short series."""
    if not 5 <= dimensions <= 8:
        return Case(dimensions, ratio, distance, members)
    planned = tuple(replace(member, order=8) if member.order == 6 else member for member in members)
    return Case(dimensions, ratio, distance, planned + series(0.8, 1, 1.5), order=8)


# The two sets share no collision, and hardly a resolution below the plan.
FIRST = series(0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5) + series(0.5, 0.75, 1, order=4)
SECOND = series(0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5) + series(0.6, 0.8, 1, order=4)
TWICE = series(2)
TWICE_AT_BOTH_ORDERS = TWICE + series(1.5, 2, order=4)
THIRD = series(0.6, 0.8, 1, 1.2, 1.4)
TURNING = series(0.75, 0.875, 1, 1.125, 1.25)
SUPERPOSED = THIRD + varied("apart")

SETS = {
    # The error model's rules and constants were chosen with these in view.
    "calibration": [
        at_rest(4, 1, 6, FIRST + TWICE + series(0.639, 0.667, 0.694, 0.722)
                + varied("paper near one_near")),
        at_rest(4, 0.5, 2.5, FIRST),
        at_rest(5, 1, 6, FIRST + TWICE_AT_BOTH_ORDERS
                + varied("paper plain_lapse slicing_1 near one_near one_far shift_large")),
        at_rest(5, 0.9, 4, FIRST),
        at_rest(5, 0.5, 3, FIRST + TWICE + varied("far", 1.25)
                + varied("paper no_slow_start near one_near two points_4 points_6 points_8 "
                         "shift_small shift_large")),
        at_rest(6, 1, 8, FIRST + TWICE_AT_BOTH_ORDERS + varied("one one_far", order=4)
                + varied("paper plain_lapse no_slow_start slicing_1 weak_shift near one one_near "
                         "close one_far points_4 points_6 shift_small")),
        at_rest(6, 0.25, 3, FIRST),
        at_rest(7, 1, 5, FIRST + varied("paper")),
        at_rest(8, 1, 4, FIRST + varied("paper near one_near")),
        at_rest(8, 0.5, 2.5, FIRST),
        at_rest(9, 1, 3, FIRST),
        at_rest(10, 1, 3.2, FIRST),
    ],
    # These were first judged when the rules were fixed.
    "holdout": [
        at_rest(4, 1, 4, SECOND + TWICE + varied("no_slow_start one two", 0.9)),
        at_rest(4, 0.4, 2.5, SECOND),
        at_rest(5, 1, 4, SECOND + TWICE_AT_BOTH_ORDERS + varied("paper one_far", order=4)
                + varied("paper weak_shift slicing_3 no_limiter close far one points_4 shift_small")
                + varied("paper one two", 0.7)),
        at_rest(5, 0.25, 2.5, SECOND + varied("paper near one points_4 points_6 points_8 "
                                              "shift_small shift_large")),
        at_rest(6, 1, 4, SECOND + TWICE_AT_BOTH_ORDERS + varied("paper one far", order=4)
                + varied("paper plain_lapse slicing_3 two far points_8 shift_large")
                + varied("one_far points_6", 0.8)),
        at_rest(6, 0.5, 4, SECOND + varied("paper one close points_6 shift_small")),
        at_rest(6, 0.8, 3.5, SECOND),
        at_rest(7, 0.5, 3, SECOND + varied("no_slow_start one points_6", 0.8)),
        at_rest(8, 1, 3, SECOND + TWICE + varied("no_slow_start one two points_6", 0.8)),
        at_rest(9, 0.5, 2.5, SECOND),
        at_rest(10, 1, 2.6, SECOND + TWICE + varied("one near points_6")),
    ],
    # The rule for the constraints' violation was chosen from other runs.
    "moving": [
        Case(5, 1, 12, SUPERPOSED, speed=0.1),
        Case(5, 1, 20, SUPERPOSED, speed=0.4),
        Case(5, 1, 16, SUPERPOSED, speed=0.75),
        Case(6, 1, 6, SUPERPOSED + series(1, order=4), speed=0.25),
        Case(6, 1, 10, SUPERPOSED + series(1, order=4) + varied("two far one points_8 shift_small"),
             speed=0.6),
        Case(6, 1, 10, SUPERPOSED + varied("far one points_8"), speed=0.9),
        Case(6, 0.25, 8, SUPERPOSED + varied("drift_small drift_large"), speed=0.7),
        Case(7, 1, 5, SUPERPOSED, speed=0.7),
        Case(7, 0.25, 4, SUPERPOSED, speed=0.5),
        Case(8, 1, 4, SUPERPOSED, speed=0.6),
        Case(10, 1, 3, SUPERPOSED, speed=0.5),
        Case(5, 1, 10, THIRD + varied("far"), momentum=0.4),
        Case(6, 1, 12, THIRD + varied("far"), momentum=1.2),
    ],
    # These need three grid dimensions.
    "turning": [
        PerturbedHole(6, 0, 0, TURNING),
        PerturbedHole(6, 0, 0, TURNING, spin=0.7),
        Case(6, 1, 16, TURNING, speed=0.5, impact=1),
    ],
}
