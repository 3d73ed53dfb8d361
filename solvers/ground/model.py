"""The ground as the user describes it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from solvers.arrays import Array

Value = TypeVar("Value", float, Array)
Drainage = Literal["permeable", "impermeable"]
Condition = Literal["drained", "undrained"]
Analysis = Literal["drained", "undrained", "through_time"]

STIFFNESSES = (
    "youngs_modulus",
    "shear_modulus",
    "constrained_modulus",
    "volume_compressibility",
    "compression_index",
)
PRECONSOLIDATIONS = ("overconsolidation_ratio", "preconsolidation_pressure", "pre_overburden_pressure")


def shear_over_constrained(poisson_ratio: Value) -> Value:
    return (1 - 2 * poisson_ratio) / (2 - 2 * poisson_ratio)


@dataclass(frozen=True, kw_only=True)
class Drains:
    """Vertical drains through a whole layer, under the whole plan, with no well resistance (Hansbo 1981)."""

    spacing: float
    pattern: Literal["triangular", "square"]
    diameter: float
    smear_diameter: float | None = None
    smear_ratio: float = 1.0  # the horizontal permeability over that of the smear zone

    @property
    def cell_diameter(self) -> float:
        """Of the circle with one drain's share of the plan."""
        share = math.sqrt(3) / 2 if self.pattern == "triangular" else 1.0
        return self.spacing * math.sqrt(4 * share / math.pi)

    @property
    def resistance(self) -> float:
        """Hansbo's μ."""
        smear = self.smear_diameter or self.diameter
        outside, inside = math.log(self.cell_diameter / smear), math.log(smear / self.diameter)
        return outside + self.smear_ratio * inside - 0.75

    @property
    def sink(self) -> float:
        """What the drains add to the square of a wavenumber of horizontal flow, in 1/m²."""
        return 8 / (self.resistance * self.cell_diameter**2)


@dataclass(frozen=True, kw_only=True)
class Layer:
    """A layer with exactly one of `STIFFNESSES`: drained, at its top.

    `modulus_gradient` is the growth of that same modulus with depth. With no `thickness` the layer is a
    half-space; with no `permeability` or `consolidation_coefficient` it holds no excess pore pressure.
    """

    poisson_ratio: float
    thickness: float | None = None
    shear_modulus: float | None = None
    youngs_modulus: float | None = None
    constrained_modulus: float | None = None
    volume_compressibility: float | None = None
    modulus_gradient: float = 0.0
    undrained_youngs_modulus: float | None = None
    compression_index: float | None = None
    recompression_index: float | None = None
    void_ratio: float | None = None
    overconsolidation_ratio: float | None = None
    preconsolidation_pressure: float | None = None
    pre_overburden_pressure: float | None = None
    unit_weight: float | None = None
    permeability: float | None = None
    horizontal_permeability: float | None = None
    consolidation_coefficient: float | None = None
    horizontal_consolidation_coefficient: float | None = None
    undrained_poisson_ratio: float = 0.5
    skempton_b: float = 1.0
    drains: Drains | None = None
    creep_ratio: float | None = None
    creep_time: float = 86400.0

    def given(self, *names: str) -> list[str]:
        """Those of some fields that have a value."""
        return [name for name in names if getattr(self, name) is not None]

    @property
    def wet(self) -> bool:
        return self.permeability is not None or self.consolidation_coefficient is not None

    @property
    def stress_dependent(self) -> bool:
        return self.compression_index is not None

    @property
    def shear_moduli(self) -> tuple[float, float]:
        """The drained shear modulus at the top, and its gradient; NaN if the layer gives no such line."""
        if self.shear_modulus is not None:
            return self.shear_modulus, self.modulus_gradient
        if self.youngs_modulus is not None:
            factor, modulus = 0.5 / (1 + self.poisson_ratio), self.youngs_modulus
        elif self.constrained_modulus is not None:
            factor, modulus = shear_over_constrained(self.poisson_ratio), self.constrained_modulus
        elif self.volume_compressibility is not None:
            factor, modulus = shear_over_constrained(self.poisson_ratio), 1 / self.volume_compressibility
        else:
            return math.nan, 0.0
        return factor * modulus, factor * self.modulus_gradient

    def permeabilities(
        self, shear_modulus: Value, water_unit_weight: float
    ) -> tuple[Value | float, Value | float]:
        """Vertical and horizontal, where the drained shear modulus has a value; 0 if dry."""
        factor = water_unit_weight * shear_over_constrained(self.poisson_ratio) / shear_modulus
        vertical = self.permeability or factor * (self.consolidation_coefficient or 0.0)
        if self.horizontal_consolidation_coefficient is not None:
            return vertical, factor * self.horizontal_consolidation_coefficient
        return vertical, self.horizontal_permeability or vertical


@dataclass(frozen=True, kw_only=True)
class Base:
    """The rigid base under a last layer that has a thickness."""

    contact: Literal["rough", "smooth"] = "rough"
    drainage: Drainage = "impermeable"


@dataclass(frozen=True, kw_only=True)
class Ground:
    layers: Sequence[Layer]
    surface_drainage: Drainage = "permeable"
    base: Base = field(default_factory=Base)
    water_unit_weight: float = 9810.0
    water_table: float | None = None  # its depth; negative where water stands above the surface
    overburden: float = 0.0  # the effective stress on top of the first layer

    @property
    def clays(self) -> list[int]:
        """The numbers of the stress-dependent layers."""
        return [index for index, layer in enumerate(self.layers) if layer.stress_dependent]

    @property
    def faces(self) -> list[float]:
        """The depth of each layer's top, and then of the bottom, which is infinite for a half-space."""
        depths = [0.0]
        for layer in self.layers:
            depths.append(depths[-1] + (layer.thickness or math.inf))
        return depths
