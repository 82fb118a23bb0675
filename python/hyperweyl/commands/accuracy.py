"""`convergence --accuracy`: adds runs to a series until its error is small enough."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..accuracy import FEWEST_RUNS, LADDER, RADIUS_FACTORS, Verdict, judge, sentence
from ..errors import SYSTEM_FAILURE, Error
from ..parameters import value_text
from ..plan import Plan
from ..program import Program
from ..report import columns
from ..series import at_resolution, run_series
from ..study import Study


@dataclass(frozen=True)
class Search:
    program: Program
    file: Path
    settings: Sequence[str]
    goal: float

    @cached_property
    def plan(self) -> Plan:
        return self.program.planned(self.file, self.settings)

    def resolutions(self) -> list[float]:
        return [round(self.plan.resolution * factor, 6) for factor in LADDER]

    def cost(self, resolution: float) -> float:
        """On the first run's plan. Raises if there can be no run at this resolution."""
        self.program.check(self.file, [*self.settings, at_resolution(resolution)])
        return self.plan.point_steps_at(resolution / self.plan.resolution)

    def least_cost(self) -> float:
        """Raises if no resolution can reach the goal."""
        violation = self.plan.violation
        if violation > self.goal:
            raise Error(sentence(self.goal, Verdict(
                "out_of_reach", f"these superposed holes break the constraints by {violation:.1e} "
                                "of the energy, on any grid. Start them further apart")),
                        SYSTEM_FAILURE)
        return sum(map(self.cost, self.resolutions()[:FEWEST_RUNS]))

    def print_costs(self) -> None:
        rows, total = [["resolution", "point-steps", "in all", ""]], 0.0
        for index, resolution in enumerate(self.resolutions()):
            try:
                total += (cost := self.cost(resolution))
            except Error:
                rows.append([f"{resolution:g}", "-", "-", "cannot run here"])
                break
            rows.append([f"{resolution:g}", f"{cost:.1e}", f"{total:.1e}",
                         "if needed" * (index >= FEWEST_RUNS)])
        print("\n".join(map(str.rstrip, columns(rows))), flush=True)

    def climb(self, output: Path, radius: float | None,
              narrower: Study | None) -> tuple[Study, Verdict]:
        """Goes up the ladder for as long as that helps."""
        resolutions, count = self.resolutions(), FEWEST_RUNS
        while True:
            study = Study(run_series(self.program, self.file, self.settings, resolutions[:count],
                                     output), radius)
            verdict = judge(study, self.goal, narrower)
            if verdict.step != "finer":
                return study, verdict
            print(f"\n{sentence(self.goal, verdict)}", flush=True)
            try:
                self.cost(resolutions[count])
            except Error as problem:
                return study, Verdict("out_of_reach", f"{verdict.reason}, and we {problem}")
            count += 1

    def run(self, output: Path, radius: float | None) -> tuple[Study, Verdict]:
        study, verdict = self.climb(output, radius, None)
        radii = study.finest.radii
        for factor in RADIUS_FACTORS[1:]:
            if verdict.step != "wider":
                return study, verdict
            print(f"\n{sentence(self.goal, verdict)}")
            wider = Search(self.program, self.file, [
                *self.settings, f"extraction.radii={value_text([factor * r for r in radii])}"],
                self.goal)
            try:
                wider.least_cost()
            except Error as problem:
                return study, Verdict("out_of_reach", f"{verdict.reason}, and we {problem}")
            wider.print_costs()
            study, verdict = wider.climb(output / f"radii_x{factor}", radius and factor * radius,
                                         study)
        if verdict.step == "wider":
            verdict = Verdict("out_of_reach", f"{verdict.reason}, even from spheres "
                                              f"{RADIUS_FACTORS[-1]} times as large")
        return study, verdict
