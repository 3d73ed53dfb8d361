"""The solutions in a uniform slice that decay away from the source, and their mirror images.

With u_r = U J₁(ξr), u_z = W J₀, σ_rz = ξT J₁, σ_zz = ξS J₀ (tension positive), p = ξP J₀ and
V = mobility·ξP′/s, a state is (U, W, T, S, V, P); a dry slice has the first four. U, S and P are even
under reflection, and depend on the sum of the outgoing and returning amplitudes; W, T and V are odd, and
depend on their difference. The modes are those of docs/theory.md: chosen so that each pair of relations is
triangular, ν = 0.5 is no special case, and the two elastic modes part from the third at late times.

Arrays are [component or mode, column, case, wavenumber]. These formulas are also compiled, by
`solvers.lanes`, so they may not branch on a value.
"""

import numpy as np

from solvers.arrays import Array

U, W, T, S, V, P = range(6)
# The columns of `Strata.flow` that follow those of `Stratum.flow`.
MOBILITY, CREEP, UNDRAINED_RATIO = 10, 11, 12


class DrySlice:
    """A slice of elastic ground; `ratio` is its shear modulus over its constrained modulus."""

    def __init__(self, modulus: Array, ratio: Array, reach: Array) -> None:
        """`reach` is the thickness times the wavenumber."""
        self.modulus = modulus
        self.swell = (1 + ratio) / 2  # W of the second mode
        self.decay = np.exp(-reach)
        self.drift = (1 - ratio) / 2 * reach  # of the second mode into the first, over `decay`

    def amplitudes(self, state: Array) -> tuple[Array, Array]:
        """The sums and the differences of the amplitudes that make up a state."""
        even, odd = np.empty_like(state[:2]), np.empty_like(state[:2])
        even[0] = state[U]
        even[1] = state[S] / -self.modulus - 2 * state[U]
        odd[1] = state[T] / self.modulus + 2 * state[W]
        odd[0] = state[W] - self.swell * odd[1]
        return even, odd

    def state(self, even: Array, odd: Array) -> Array:
        state = np.empty((4, *even.shape[1:]), even.dtype)
        state[U] = even[0]
        state[W] = odd[0] + self.swell * odd[1]
        state[T] = (odd[1] - 2 * state[W]) * self.modulus
        state[S] = (even[1] + 2 * even[0]) * -self.modulus
        return state

    def carry(self, matrix: Array) -> Array:
        """Φ·matrix, where Φ carries amplitudes across the slice."""
        result = matrix * self.decay
        result[0] += self.drift * result[1]
        return result

    def carry_after(self, matrix: Array) -> Array:
        """matrix·Φ."""
        result = matrix * self.decay
        result[:, 1] += self.drift * result[:, 0]
        return result


class WetSlice:
    """A slice of poroelastic ground, for Laplace variables with no negative real part.

    If it creeps, its stresses and pore pressure are the true ones times the `creep_factor`.

    A slice of graded clay has a membrane on each face. A staircase of moduli gives the undrained pore
    pressure a sawtooth, which drains within each slice; real ground has none. That error is no power series
    in the thickness, so extrapolation would leave it. The stiffness that it costs is known in closed form,
    and the membranes put it back.
    """

    def __init__(self, flow: Array, by_case: Array, shape: Array, wavenumbers: Array) -> None:
        """Takes a layer's `Stratum.flow` and `Cases.constants`, and a row of `Mesh.slices`."""
        alpha, ratio, _, _, fixed, proportional, anisotropy, rising, falling, sink = flow
        storage, rate, coupling = by_case
        thickness, modulus, rise = shape
        self.modulus, self.softness = modulus, 1 / modulus
        depth, area = wavenumbers * thickness, 1 / (wavenumbers * wavenumbers)
        self.decay = np.exp(-depth)

        # Here γ and everything made from it is over ξ.
        relaxation = rate * (area / (fixed + proportional * modulus))
        sideways = (anisotropy + rising * modulus + falling * self.softness) * (1 + sink * area)
        gamma = np.sqrt(relaxation + sideways)
        over_sum = 1 / (gamma + 1)
        gap = (relaxation + (sideways - 1)) * over_sum  # γ − 1, without cancellation
        self.seep = (ratio * alpha) * over_sum  # V of the second mode
        undrained = coupling * relaxation * over_sum
        shared = undrained * self.seep
        self.swell = (1 + ratio) / 2 - 0.5 * shared  # W of the second
        self.shrink = self.seep * self.softness  # −W of the third
        self.flow = storage * self.softness * gamma / relaxation  # −V of the third
        self.resistance = 1 / self.flow

        self.pore_decay = np.exp(gamma * -depth)
        drift = depth * self.decay
        first, second = _divided_differences(self.pore_decay, self.decay, gap, depth, drift)
        self.first_from_second = (1 - ratio) / 2 * drift + shared * (0.5 * drift + second)
        self.first_from_third = -1.0 * self.shrink * first
        self.third_from_second = -modulus * undrained * first

        # Drains take the sawtooth away in real ground too, even from a thick slice.
        left = np.where(-sink < 0, relaxation / (relaxation + sideways), 1.0)
        drained = _drained_share(gamma * depth, 1 - self.pore_decay) * left
        self.membrane = drained * storage * coupling * coupling * (rise * rise * self.softness * depth / 6)

    def amplitudes(self, state: Array) -> tuple[Array, Array]:
        even, odd = np.empty_like(state[:3]), np.empty_like(state[:3])
        even[0], even[2] = state[U], state[P]
        even[1] = -2 * state[U] - state[S] * self.softness
        odd[1] = (state[T] - self.membrane * state[U]) * self.softness + 2 * state[W]
        odd[2] = (self.seep * odd[1] - state[V]) * self.resistance
        odd[0] = state[W] - self.swell * odd[1] + self.shrink * odd[2]
        return even, odd

    def state(self, even: Array, odd: Array) -> Array:
        state = np.empty((6, *even.shape[1:]), even.dtype)
        state[U], state[P] = even[0], even[2]
        state[W] = odd[0] + self.swell * odd[1] - self.shrink * odd[2]
        state[T] = (odd[1] - 2 * state[W]) * self.modulus - self.membrane * even[0]
        state[S] = (-2 * even[0] - even[1]) * self.modulus
        state[V] = self.seep * odd[1] - self.flow * odd[2]
        return state

    def carry(self, matrix: Array) -> Array:
        result = matrix * self.decay
        result[0] += self.first_from_second * matrix[1] + self.first_from_third * matrix[2]
        result[2] = self.third_from_second * matrix[1] + self.pore_decay * matrix[2]
        return result

    def carry_after(self, matrix: Array) -> Array:
        result = matrix * self.decay
        result[:, 1] += self.first_from_second * matrix[:, 0] + self.third_from_second * matrix[:, 2]
        result[:, 2] = self.first_from_third * matrix[:, 0] + self.pore_decay * matrix[:, 2]
        return result


def _drained_share(depth: Array, lost: Array) -> Array:
    """Of the sawtooth: 3(x coth x − 1)/x², where `depth` is 2x = γh and `lost` is 1 − exp(−γh)."""
    square, thin = depth * depth, abs(depth) < 0.02
    share = (depth * (12 - 6 * lost) - 12 * lost) / np.where(thin, 1.0, square * lost)
    return np.where(thin, 1 - square / 60, share)


def _divided_differences(
    pore_decay: Array, decay: Array, gap: Array, depth: Array, drift: Array
) -> tuple[Array, Array]:
    """Those of exp(−x·ξh) at x = γ/ξ and 1, and at γ/ξ, 1 and 1. `depth` is ξh, and `drift` ξh·exp(−ξh)."""
    x = gap * depth
    close = abs(x) < 1e-3
    over_gap = 1 / np.where(close, 1.0, gap)
    first = (pore_decay - decay) * over_gap
    series = drift * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120))))
    return np.where(close, x * series - drift, first), np.where(
        close, depth * series, (first + drift) * over_gap
    )


Slice = DrySlice | WetSlice
