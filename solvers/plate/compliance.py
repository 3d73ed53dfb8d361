"""The ground's response on the plate's own plane, at one resolution. The plate's terms do not enter."""

from typing import NamedTuple

from solvers.arrays import Array
from solvers.ground.cases import Cases
from solvers.ground.line_load import Line, line_response
from solvers.ground.modes import P, S, V, W
from solvers.ground.response import Spectrum
from solvers.outcome import Progress
from solvers.plate.scaled_problem import ScaledProblem
from solvers.progress import share
from solvers.refinement import Resolution
from solvers.transforms.lattice import LogGrid


class Compliance(NamedTuple):
    """The plate acts on the ground by its traction and, if it holds back water, a drop in pore pressure.

    Those are the "agents". The ground answers with its settlement and its flow across the plane.
    """

    scaled: ScaledProblem
    resolution: Resolution
    grid: LogGrid
    spectrum: Spectrum
    jumps: tuple[int, ...]  # the component that each agent lowers across the plane
    compliance: Array  # ξ times the answer, [answer, agent, case, wavenumber]; complex even if elastic
    line_answers: dict[Line, Array]  # the same for each anchor, [answer, case, wavenumber]

    @classmethod
    def of(
        cls,
        scaled: ScaledProblem,
        resolution: Resolution,
        grid: LogGrid,
        cases: Cases,
        progress: Progress,
        like: "Compliance | None" = None,
    ) -> "Compliance":
        """`like` differs only in its cases, and lends its slices."""
        sealed = scaled.sealed and cases.laplace is not None
        jumps, answers = ((S, P), [W, V]) if sealed else ((S,), [W])
        spectrum = Spectrum(
            scaled.strata, grid.wavenumbers, cases, resolution.slicing, like.spectrum.meshes if like else []
        )
        lines, depth = scaled.loading.lines, scaled.depth
        states = spectrum.response(depth, jumps, [depth], share(progress, 0, 1 + len(lines)))
        fineness = resolution.slicing.floor, resolution.line_order
        line_answers = {
            line: line_response(
                spectrum, line, depth, answers, fineness, share(progress, index, 1 + len(lines))
            )
            for index, line in enumerate(lines, start=1)
        }
        compliance = states[0, W : answers[-1] + 1 : V - W] * (-1 + 0j)  # a slice is quicker than the list
        return cls(scaled, resolution, grid, spectrum, jumps, compliance, line_answers)

    @property
    def case_count(self) -> int:
        return self.compliance.shape[2]
