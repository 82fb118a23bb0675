"""The part `bar-mode` of `reproduce`: perturbed holes on both sides of the threshold, and one that
is followed until it has spun down."""

import argparse

from ..bar_mode import Findings
from ..figures.bar_mode import bar_mode_figure
from ..figures.style import save
from ..program import Program
from . import convergence

# The spin and the seed's amplitude.
SEEDS = [(0.7, 1e-3), (0.78, 1e-3), (0.85, 1e-3), (0.85, 1e-4)]
# A strong seed saves the time in which a weak one would grow.
SPIN_DOWN = ["black_holes[0].a=0.85", "perturbation.amplitude=0.03", "time.end=80"]


def parse(words: list[str]) -> argparse.Namespace:
    return convergence.parse(words)


def runs(options: argparse.Namespace) -> dict[str, list[str]]:
    """Each run's folder and settings. The spin-down is the last."""
    own = {f"a={a:g}_amplitude={seed:g}": [f"black_holes[0].a={a}",
                                           f"perturbation.amplitude={seed}"]
           for a, seed in SEEDS} | {"spin_down": SPIN_DOWN}
    return {name: settings + options.settings for name, settings in own.items()}


def check(program: Program, options: argparse.Namespace) -> float:
    return sum(program.check(options.inputs[0], settings) for settings in runs(options).values())


def run(program: Program, options: argparse.Namespace) -> Findings:
    *seeded, spin_down = (program.finish(options.inputs[0], settings, options.output / name)
                          for name, settings in runs(options).items())
    findings = Findings(seeded, spin_down)
    save(bar_mode_figure(findings), options.output / f"bar_mode.{options.format}")
    print(f"\nIn {options.output}: bar_mode.{options.format}")
    return findings
