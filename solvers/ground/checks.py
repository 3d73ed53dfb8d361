"""What makes a ground, or a disc's place in it, impossible or doubtful."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from solvers import rules
from solvers.ground.added_stress import AddedStress
from solvers.ground.in_place import Overburden
from solvers.ground.layer_checks import layer_faults
from solvers.ground.model import STIFFNESSES, Analysis, Condition, Ground, Layer
from solvers.ground.strata import Faces, Stratum
from solvers.load_history import History
from solvers.outcome import Caution, Fault


def _weight_faults(ground: Ground, clays: list[int]) -> Iterator[Fault]:
    """What is missing for the effective stress in the stress-dependent layers."""
    if ground.water_table is None:
        yield Fault(
            ("water_table",),
            f"Needed for the effective stress in layers.{clays[0]}, which has a compression_index. Give its "
            "depth: below the layers if they are dry, negative if water stands on the surface.",
        )
    for index, layer in enumerate(ground.layers[: clays[-1] + 1]):
        if layer.unit_weight is None:
            clay = min(clay for clay in clays if clay >= index)
            yield Fault(
                ("layers", index, "unit_weight"),
                f"Needed for the effective stress in layers.{clay}, which has a compression_index. Give the "
                "bulk unit weight of that layer and of every one above it.",
            )


def _in_place_faults(ground: Ground, clays: list[int]) -> Iterator[Fault]:
    overburden, faces = Overburden.of(ground), ground.faces
    for clay in clays:
        if faces[clay + 1] - faces[clay] < 1e-9 * faces[clay]:
            detail = f"Is lost in the rounding of its depth, {faces[clay]:g} m. Check the units."
            yield Fault(("layers", clay, "thickness"), detail)
            return
        depths = overburden.depths[
            (overburden.depths >= faces[clay]) & (overburden.depths <= faces[clay + 1])
        ]
        if floating := [depth for depth in depths if depth > 0 and overburden(depth) <= 1e-6 * depth]:
            weights = [layer.unit_weight or 0.0 for layer in ground.layers[: clay + 1]]
            yield Fault(
                ("layers", weights.index(min(weights)), "unit_weight"),
                f"The effective stress in layers.{clay} falls to 0 or below, by {floating[0]:g} m down. Give "
                f"the bulk unit weight, which is above the water's {ground.water_unit_weight / 1e3:g} kN/m3, "
                "and not the submerged one.",
            )
            return


# The problems of a sweep share nearly all their layers, which are frozen. These were the last sound ones.
_sound: dict[Analysis, tuple[Layer, ...]] = {}


def _layer_faults(layers: Sequence[Layer], analysis: Analysis) -> list[Fault]:
    sound = _sound.get(analysis, ())
    same_places = len(sound) == len(layers)
    found = [
        fault.under("layers", index)
        for index, layer in enumerate(layers)
        if not (same_places and layer is sound[index])
        for fault in layer_faults(layer, index == 0, index == len(layers) - 1, analysis)
    ]
    if not found:
        _sound[analysis] = tuple(layers)
    return found


def ground_faults(ground: Ground, analysis: Analysis = "drained") -> Iterator[Fault]:
    """Faults with paths from the ground."""
    if not ground.layers:
        yield Fault(("layers",), "Give at least one layer.")
    found = _layer_faults(ground.layers, analysis)
    found += rules.positive(("water_unit_weight",), ground.water_unit_weight)
    found += rules.finite(("water_table",), ground.water_table)
    found += rules.not_negative(("overburden",), ground.overburden)
    if clays := ground.clays:
        found += _weight_faults(ground, clays)
    yield from _in_place_faults(ground, clays) if clays and not found else found
    yield from rules.one_of(("surface_drainage",), ground.surface_drainage, "permeable", "impermeable")
    yield from rules.one_of(("base", "drainage"), ground.base.drainage, "permeable", "impermeable")
    yield from rules.one_of(("base", "contact"), ground.base.contact, "rough", "smooth")


def stress_faults(ground: Ground, stress: AddedStress) -> Iterator[Fault]:
    """Faults, with paths from the problem, where an upward load would float a sound ground's clay."""
    if not (clays := ground.clays):
        return
    overburden, faces = Overburden.of(ground), ground.faces
    for index in clays:
        depths = np.union1d(stress.panels(faces[index], faces[index + 1], 0.05), overburden.depths)
        depths = depths[(depths >= faces[index]) & (depths <= faces[index + 1])]
        added = stress.under(depths)
        if (floats := ((added < 0) & (overburden(depths) + added <= 0)).any(axis=0)).any():
            at = int(floats.argmax())
            yield Fault(
                ("ground", "layers", index, "compression_index"),
                f"The loads take {-added[:, at].min() / 1e3:.3g} kPa off an effective stress of "
                f"{overburden(depths[at]) / 1e3:.3g} kPa at {depths[at]:.3g} m down, so it falls to 0 or "
                "below. Lessen the upward load, put it at the depth of the excavation's floor, or give the "
                "layer a constrained_modulus for unloading.",
            )


def placement_faults(
    ground: Ground, radius: float, depth: float, condition: Condition, depth_path: tuple[str, ...]
) -> Iterator[Fault]:
    """Faults, with paths from the problem, in the place of a disc in a sound ground from `linearised`."""
    faces = Faces.of(ground, radius)
    depth, top = (
        faces.snap(depth / radius),
        Stratum.of(ground.layers[0], 0.0, radius, ground.water_unit_weight),
    )
    if depth >= faces.bottom:
        yield Fault(depth_path, f"Must be above the rigid base, which is {faces.bottom * radius:g} m down.")
    ratio = top.undrained_poisson_ratio if condition == "undrained" else top.poisson_ratio
    if depth == 0 and top.modulus == 0 and ratio < 0.5 and top.runs:
        yield Fault(
            ("ground", "layers", 0, "compression_index"),
            "With no load to compress it, this clay has no stiffness at the surface, where its effective "
            "stress is 0. Give the founding depth, an overburden, or a crust with a modulus of its own.",
        )
    elif depth == 0 and top.modulus == 0 and ratio < 0.5:
        name = ground.layers[0].given(*STIFFNESSES)[0]
        yield Fault(
            ("ground", "layers", 0, name),
            "With zero modulus at the surface and Poisson's ratio below 0.5, the settlement of a surface "
            "load is infinite. Give the surface a modulus, or put the plate at its founding depth.",
        )


def condition_cautions(ground: Ground, condition: Condition) -> Iterator[Caution]:
    dry = not any(layer.wet or layer.undrained_youngs_modulus is not None for layer in ground.layers)
    if condition == "undrained" and dry and any(layer.poisson_ratio < 0.45 for layer in ground.layers):
        yield Caution(
            "nothing_undrained",
            "No layer has a permeability, so all of them drain freely and this is the drained answer. Give "
            "a permeability to each layer that is to respond undrained.",
        )


def clay_cautions(ground: Ground, histories: Iterable[History]) -> Iterator[Caution]:
    """Where secant moduli, which are those of the full loads put on once, do not suit a history."""
    clays = ", ".join(f"layers.{index}" for index in ground.clays)
    factors = [[factor for _, factor in history] for history in histories] if clays else []
    if any(abs(b) < abs(a) or a * b < 0 for each in factors for a, b in pairwise(each)):
        yield Caution(
            "clay_unloaded",
            f"A history takes load off stress-dependent clay ({clays}). The analysis is linear, with the "
            "secant moduli of the full loads, so the clay swells back as softly as it compressed. Real clay "
            "swells along its recompression line, several times less: do not rely on the rebound.",
        )
    if any(abs(max(each, key=abs) - 1) > 0.05 for each in factors):
        yield Caution(
            "clay_moduli_for_other_load",
            f"The secant moduli of {clays} are those of the loads at a factor of 1, but a history peaks at "
            "another factor. Give each load its greatest value, and a history that peaks at 1.",
        )
