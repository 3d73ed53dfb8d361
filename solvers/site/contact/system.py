"""All the plates of a site on its ground, at one fineness."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from solvers.arrays import Array
from solvers.site.contact.bodies import Body, Memory
from solvers.site.contact.krylov import fixed_point
from solvers.site.contact.seat import Seat
from solvers.site.influence.areas import AreaLoads
from solvers.site.influence.items import placed
from solvers.site.influence.matrix import Coupling, Influences
from solvers.site.influence.pairing import Forest
from solvers.site.plan import Plan

_BLOCK_ENTRIES = 5e7  # over all kernels; a larger plate is split into blocks
_BLOCK_CELLS = 3500
_BYTES_A_CELL = 1200
_ITERATED_VALUES = 1_500_000  # in the vectors that are iterated in step


def _spans(sizes: Sequence[int]) -> list[slice]:
    return [slice(start, stop) for start, stop in pairwise(np.cumsum([0, *sizes]).tolist())]


def _mixed(mix: Array, values: Array) -> Array:
    """Of `values` [kernel, ...]."""
    return np.tensordot(mix.astype(np.float32), values, 1) if len(mix) > 1 else float(mix[0]) * values[0]


class System:
    """Lists here run over the plates, and the site's cells are theirs, one plate after another."""

    def __init__(
        self,
        plan: Plan,
        bodies: Mapping[int, Body],
        influences: Influences,
        memory: Memory,
        tick: Callable[[], None],
    ) -> None:
        self.plan, self.bodies, self.influences, self.tick = plan, list(bodies.values()), influences, tick
        self.spans = _spans([len(body.cells) for body in self.bodies])
        self.cell_count, count = self.spans[-1].stop, len(influences)
        footings = [plan.footings[index] for index in plan.plates]
        frames = [footing.frame for footing in footings]
        self.forest = Forest(
            [body.clusters for body in self.bodies],
            frames,
            [plan.depths[body.depth] for body in self.bodies],
            np.array([footing.gross_load for footing in footings]),
            np.array([footing.foundation.is_flexible for footing in footings]),
        )
        whole = min(int(math.sqrt(_BLOCK_ENTRIES / count)), _BLOCK_CELLS)
        cuts = {
            body: body.clusters.cut(whole if len(body.cells) <= whole else whole // 2)
            for body in set(self.bodies)
        }
        spans = {body: [body.clusters.span(box) for box in boxes] for body, boxes in cuts.items()}
        roots = [
            root + box
            for root, body in zip(self.forest.roots, self.bodies, strict=True)
            for box in cuts[body]
        ]
        self._coupling = Coupling(self.forest, np.array(roots), influences.fineness.error)
        entries = self._coupling.entries + sum(
            (span.stop - span.start) ** 2 for own in spans.values() for span in own
        )
        vectors = len(plan.histories) * (4 * count + 2)
        memory.take(4 * (count + 1) * entries + self.cell_count * (_BYTES_A_CELL + 8 * vectors))
        self.memory = memory
        self.items = np.concatenate(
            [placed(body.items, frame) for body, frame in zip(self.bodies, frames, strict=True)]
        )
        self._blocks = {
            body: [(span, influences.within(body.items[span], body.depth, tick)) for span in spans[body]]
            for body in sorted(spans, key=lambda body: body.depth)
        }
        self._couplings = self._coupling.values(
            influences, self.items, [body.depth for body in self.bodies], tick
        )

    @cached_property
    def loads(self) -> list[Array]:
        """[group, unknown] for each plate."""
        plan = self.plan
        return [
            body.plate.loads(plan.footings[index].patches, plan.groups[index], len(plan.histories))
            if body.plate
            else plan.resultants(index)
            for index, body in zip(plan.plates, self.bodies, strict=True)
        ]

    def under_areas(self, areas: Mapping[int, AreaLoads]) -> Array:
        """[kernel, group, cell]: how far the loaded areas alone would make each cell settle."""
        influences, forest = self.influences, self.forest
        settlements = np.zeros((len(influences), len(self.plan.histories), self.cell_count))
        for depth, loads in areas.items():
            clearances = loads.clearances(forest.centres[forest.roots])
            for root, clear, body, span in zip(
                forest.roots, clearances, self.bodies, self.spans, strict=True
            ):
                gap = math.hypot(clear, self.plan.depths[depth] - self.plan.depths[body.depth])
                discs = influences.discs(depth, body.depth)
                if gap > 2.5 * math.hypot(*forest.halves[root]):
                    nodes, shares = forest.interpolation(root, 5 + max(influences.fineness.level, 0))
                    settlements[..., span] += (
                        loads.response(nodes, discs, influences.axis, self.tick) @ shares
                    )
                else:
                    points, weights = body.cells.rule
                    points = forest.frames[forest.owners[root]].outward(points.reshape(-1, 2))
                    values = loads.response(points, discs, influences.axis, self.tick)
                    settlements[..., span] += (values.reshape(*values.shape[:2], -1, 4) * weights).sum(
                        axis=-1
                    )
        return settlements

    def settlements(self, kernel: int, forces: Array) -> Array:
        """Of the ground, [vector, cell], under `forces` of that shape."""
        settlements = self._coupling.settlements(self._couplings[kernel], forces)
        for body, span in zip(self.bodies, self.spans, strict=True):
            for run, block in self._blocks[body]:
                settlements[:, span][:, run] += forces[:, span][:, run].astype(np.float32) @ block[kernel]
        self.tick()
        return settlements

    def seat(self, body: Body, mix: Array, touching: Array | None = None) -> Seat:
        """For the kernel that is a `mix` of the system's."""
        blocks = [(span, _mixed(mix, block)) for span, block in self._blocks[body]]
        return Seat(body, blocks, touching, self.tick)

    def seats(self, mix: Array) -> list[Seat]:
        seats = {body: self.seat(body, mix) for body in self._blocks}
        return [seats[body] for body in self.bodies]

    def solve(
        self, mix: Array, seats: Sequence[Seat], loads: Sequence[Array], outside: Array
    ) -> tuple[Array, list[Array]]:
        """The forces [vector, cell] and each plate's unknowns [vector, unknown].

        `outside` [vector, cell] is the settlement that the loaded areas cause.
        """
        couplings = mix.astype(np.float32) @ self._couplings if len(mix) > 1 else self._couplings[0]
        coupled = self.cell_count if len(couplings) else 0
        teams: dict[Seat, list[int]] = {}  # plates on one seat respond together, as so many more vectors
        for place, seat in enumerate(seats):
            teams.setdefault(seat, []).append(place)
        numbers = np.arange(self.cell_count)
        cells = [np.concatenate([numbers[self.spans[place]] for place in team]) for team in teams.values()]
        stacked = [np.stack([loads[place] for place in team], axis=1) for team in teams.values()]
        _, *pieces = _spans([coupled, *(len(team) * seat.piece_count for seat, team in teams.items())])
        size = pieces[-1].stop

        def step(state: Array, rows: slice | None) -> tuple[Array, Array, dict[int, Array]]:
            """A state is what other blocks make each cell settle, then each piece's deflection."""
            self.tick()
            others = state[:, :coupled] if coupled else np.zeros((len(state), self.cell_count))
            others = others + outside[rows] if rows else others
            following, forces, unknowns = np.empty_like(state), np.empty_like(others), dict[int, Array]()
            for (seat, team), own, span, run in zip(teams.items(), stacked, cells, pieces, strict=True):
                count = len(state) * len(team)
                found, pressed, deflections = seat.respond(
                    own[rows].reshape(count, -1) if rows else 0.0,
                    others[:, span].reshape(count, -1),
                    state[:, run].reshape(count, -1),
                )
                forces[:, span] = pressed.reshape(len(state), -1)
                following[:, run] = deflections.reshape(len(state), -1)
                if rows:
                    unknowns.update(
                        zip(team, found.reshape(len(state), len(team), -1).swapaxes(0, 1), strict=True)
                    )
            if coupled:
                following[:, :coupled] = self._coupling.settlements(couplings, forces)
            return following, forces, unknowns

        lot, parts = max(_ITERATED_VALUES // max(size, self.cell_count), 1), []
        for start in range(0, len(outside), lot):
            rows = slice(start, start + lot)
            state = np.zeros((len(outside[rows]), size))
            if size:
                error = self.influences.fineness.error / 50
                state = fixed_point(lambda guess: step(guess, None)[0], step(state, rows)[0], error)
            parts.append(step(state, rows)[1:])
        forces, unknowns = zip(*parts, strict=True)
        return np.concatenate(forces), [
            np.concatenate([own[place] for own in unknowns]) for place in range(len(seats))
        ]
