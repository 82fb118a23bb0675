"""What `hyperweyl check` says of a run, as data."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Plan:
    point_steps: float
    resolution: float  # grid.resolution, to three digits
    violation: float  # the relative error that superposed holes give the energy
    warnings: list[str]
    grid_dimensions: int = 2
    companion: float = 0  # its point-steps, over the run's own
    single_precision: bool = False

    def point_steps_at(self, factor: float) -> float:
        """With the same boxes and subcycling, at this many times the resolution."""
        return self.point_steps * factor**(self.grid_dimensions + 1)


def read_plan(output: str, messages: str) -> Plan | None:
    """None if this is not the output of `check`."""
    # With --ranks, a second table of levels follows the cost.
    spacings = re.findall(r"^ +\d+ +(\S+) .*%", output.partition("\nCost:")[0], re.MULTILINE)
    cost = re.search(r"^Cost: (\S+) point-steps", output, re.MULTILINE)
    axes = re.search(r"^D = \d+ on a grid of d = (\d)", output, re.MULTILINE)
    if not cost or not spacings or not axes:
        return None
    violation = re.search(r"^Superposed holes add (\S+)%", output, re.MULTILINE)
    companion = re.search(r"^Companion: .* (\d+)% more", output, re.MULTILINE)
    return Plan(point_steps=float(cost[1]), resolution=float(f"{1 / float(spacings[-1]):.3g}"),
                violation=float(violation[1]) / 100 if violation else 0,
                warnings=re.findall(r": warning: (.*)", messages), grid_dimensions=int(axes[1]),
                companion=int(companion[1]) / 100 if companion else 0,
                single_precision=", single precision" in output)
