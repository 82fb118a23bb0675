"""The ensemble's set-ups, and the settings with which each is run."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random

SINGLE, ALONE = "grid.precision=single", "errors.companion=0"
FINEST = 1.375  # times the planned resolution, for the true values

# The kinds of head-on collision, and the D of each. High D costs far more.
HEAD_ON = {"rest": (4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12), "unequal": (5, 6),
           "boosted": (5, 5, 5, 6, 6, 6, 6, 6, 7), "unequal_boosted": (6,),
           "bowen_york": (4, 5, 5, 5, 6, 6, 6), "three": (5, 6), "ccz4": (4, 5, 6, 6)}
# Departures from the plan, of which each cheap collision above D = 4 gets one with this chance.
VARIANTS = {"order_4": "grid.order=4", "paper": "gauge.preset=paper",
            "points": "extraction.points=6", "near": "extraction.radii=[8, 10, 12]",
            "one": "extraction.radii=[20]", "close": "extraction.radii=[27, 28.5, 30]",
            "two": "extraction.radii=[14, 24]"}
VARIED = 0.5


@dataclass(frozen=True)
class Member:
    """One run of a case. `factor` is its resolution over the planned one."""

    factor: float
    settings: tuple[str, ...] = ()
    variant: str = ""

    @property
    def name(self) -> str:
        return self.variant or f"x{self.factor:.4g}"


@dataclass(frozen=True)
class Case:
    """Its last member is the finest, and gives the true values that are not `known`."""

    name: str
    dimensions: int
    holes: Sequence[str]
    members: Sequence[Member]
    more: str = ""
    known: Mapping[str, float] = field(default_factory=dict)
    spins: bool = False  # whether the remnant does, so that its frequency is not known

    @property
    def text(self) -> str:
        holes = ",\n                ".join(f"{{ {hole} }}" for hole in self.holes)
        return (f"spacetime   = {{ dimensions = {self.dimensions}; }};\n"
                f"black_holes = ( {holes} );\n{self.more}")


def pair(distance: float, ratio: float = 1, speed: float = 0, momentum: float = 0) -> list[str]:
    """Around their centre of mass, and with no total momentum. The speed is the second's."""
    rapidity = math.atanh(speed)
    rapidities = (-math.asinh(ratio * math.sinh(rapidity)), rapidity)
    heavier = ratio * math.cosh(rapidities[1]) / math.cosh(rapidities[0])
    places = (distance * heavier / (1 + heavier), -distance / (1 + heavier))
    return [f"mu = {mu}; position = [{x:.12g}];"
            + f" velocity = [{math.tanh(y):.12g}];" * (speed > 0)
            + f" momentum = [{sign * momentum:.4g}];" * (momentum > 0)
            for mu, x, y, sign in zip((1, ratio), places, rapidities, (-1, 1))]


def passing(offset: float, speed: float) -> list[str]:
    return [f"mu = 1; position = [{3 * s}, {offset * s}]; velocity = [{-speed * s}];"
            for s in (1, -1)]


def draw_holes(random: Random, kind: str, dimensions: int) -> list[str]:
    def between(low: float, high: float) -> float:
        return round(random.uniform(low, high), 2)

    near = between(2.2, 4 if dimensions < 7 else 2.8)
    ratio = between(0.6, 0.95) if "unequal" in kind else 1
    if kind == "three":
        return [*pair(1.6 * near), f"mu = {between(0.9, 1.5)};"]
    if kind == "bowen_york":
        mass = (dimensions - 2) * math.pi**((dimensions - 3) / 2) / 8 / math.gamma(
            (dimensions - 1) / 2)
        return pair(between(4, 7), momentum=mass * between(0.1, 0.4))
    if "boosted" in kind or (kind == "ccz4" and dimensions == 6):
        far = {5: between(9, 14), 6: between(6, 10)}.get(dimensions, between(4, 5))
        return pair(far, ratio, speed=between(0.15, 0.75))
    return pair(near, ratio)


def single(*factors: float) -> list[Member]:
    return [Member(factor, (SINGLE,)) for factor in factors]


def draw_members(random: Random, dimensions: int, at_rest: bool, costly: bool) -> list[Member]:
    """To save time, a costly case takes its true values from the planned grid or a coarser one, and
    only those of the most accurate runs take double precision."""
    coarse = single(0.5, round(random.uniform(0.55, 0.68), 3), round(random.uniform(0.7, 0.88), 3))
    if dimensions > 10:
        return [*single(0.5, 0.625), Member(0.875, (SINGLE, ALONE))]
    variant = random.choice(sorted(VARIANTS))
    varied = [Member(1, (SINGLE, VARIANTS[variant]), variant)] * (random.random() < VARIED)
    if costly:
        return [*coarse[:2], *single(0.75), Member(1, (SINGLE, ALONE))]
    return [*coarse, *varied * (dimensions > 4), *single(1),
            Member(FINEST, ("grid.precision=double" if at_rest else SINGLE, ALONE))]


def head_on(random: Random, kind: str, dimensions: int, index: int) -> Case:
    holes = draw_holes(random, kind, dimensions)
    at_rest = "velocity" not in holes[0] and "momentum" not in holes[0]
    costly = dimensions > 6 or kind in ("unequal", "three") or (kind == "ccz4" and at_rest)
    return Case(f"{kind}_d{dimensions}_{index}", dimensions, holes,
                draw_members(random, dimensions, at_rest, costly),
                'evolution = { formulation = "ccz4"; };\n' * (kind == "ccz4"))


def three_dimensional(random: Random) -> Iterator[Case]:
    """These are small and short, since their cells cost far more."""
    spin = round(random.uniform(0.2, 0.5), 2)
    yield Case("spinning_d6", 6, [f"mu = 1; a = {spin};"], single(0.5, 0.75, 1),
               "time = { end = 10; };\n", {"mass": 1, "spin": spin}, spins=True)
    yield Case("perturbed_d6", 6, ["mu = 1;"], single(0.5, 0.75, 1),
               f"perturbation = {{ amplitude = {random.uniform(5e-4, 2e-3):.2g}; }};\n")
    speed, impact = round(random.uniform(0.35, 0.5), 2), round(random.uniform(0.3, 0.55), 2)
    yield Case("grazing_d6", 6, passing(impact, speed),
               [*single(0.5, 0.667), Member(0.917, (SINGLE, ALONE))],
               "extraction = { radii = [9, 11, 13, 15]; points = 12; };\n", spins=True)
    # The energy is what the remnant of Georgia Tech's run lacks of the ADM mass.
    yield Case("orbit_d4", 4,
               [f"mass = 0.453; position = [{1.168642873 * s}]; "
                f"momentum = [0, {0.3331917498 * s}];" for s in (1, -1)],
               [*single(0.5), Member(5 / 6, ("errors.companion=0.8",)),
                Member(1, (f"errors.companion={2 / 3!r}",))],
               known={"energy": 1 - 0.97708 / 1.007876}, spins=True)


def extremes(random: Random) -> Iterator[Case]:
    """Holes that are fast enough for a gauge of their own, and holes that miss each other. Those
    end at one time on every grid, since their angle is that at the end."""
    for dimensions, distance in (6, 10), (7, 7):
        yield Case(f"fast_d{dimensions}", dimensions,
                   pair(distance, speed=round(random.uniform(0.91, 0.95), 2)),
                   [*single(0.5, 0.75, 1), Member(FINEST, (SINGLE, ALONE))])
    speed, impact = round(random.uniform(0.55, 0.7), 2), round(random.uniform(1.7, 2), 2)
    yield Case("scattering_d6", 6, passing(impact, speed),
               [*single(0.5, 0.75), Member(1, (SINGLE, ALONE))],
               "extraction = { radii = []; };\ntime = { end = 20; };\n", spins=True)


def draw(seed: int) -> list[Case]:
    random = Random(seed)
    return [*(head_on(random, kind, dimensions, index)
              for kind, each in HEAD_ON.items() for index, dimensions in enumerate(each)),
            *three_dimensional(random), *extremes(random)]
