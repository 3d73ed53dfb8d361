"""Interpolating in rows of a table by cubics. Compiled, it takes a row's four entries at once."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, overload

from solvers.arrays import Array

# [power, entry], from the highest power: Lagrange's weights for entries at −1, 0, 1 and 2.
_WEIGHTS = np.array([[-1, 3, -3, 1], [3, -6, 3, 0], [-2, -3, 6, -1], [0, 6, 0, 0]]) / 6


def sum_of_cubics(table: Array, at: int, stride: int, factors: tuple, t: float) -> float:
    """Of four entries from `at`, and from each `stride` on, times their `factors`: `t` past the second."""
    rows = [table.ravel()[at + row * stride :][:4] for row in range(len(factors))]
    return float(np.dot(factors, rows) @ (np.vander([t], 4)[0] @ _WEIGHTS))


def _build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table, at, stride, factors, t = arguments
    data = context.make_array(signature.args[0])(context, builder, table).data
    four, lane, fused = ir.VectorType(ir.DoubleType(), 4), ir.IntType(32), ("contract", "nsz")

    def shuffled(vector: Any, lanes: list[int]) -> Any:
        return builder.shuffle_vector(vector, vector, ir.VectorType(lane, 4)(lanes))

    def add_product(total: Any, vector: Any, number: Any) -> Any:
        spread = shuffled(builder.insert_element(four(None), number, lane(0)), [0] * 4)
        return builder.fadd(total, builder.fmul(vector, spread, flags=fused), flags=fused)

    weights, total = four(_WEIGHTS[0].tolist()), four(None)
    for coefficients in _WEIGHTS[1:].tolist():
        weights = add_product(four(coefficients), weights, t)
    for row in range(len(signature.args[3])):
        entries = builder.load(builder.bitcast(builder.gep(data, [at]), four.as_pointer()), align=8)
        total, at = add_product(total, entries, builder.extract_value(factors, row)), builder.add(at, stride)
    total = builder.fmul(total, weights)
    for lanes in ([2, 3, 0, 1], [1, 0, 3, 2]):
        total = builder.fadd(total, shuffled(total, lanes))
    return builder.extract_element(total, lane(0))


_at_once: Any = intrinsic(lambda _, table, at, stride, factors, t: (t(table, at, stride, factors, t), _build))


@overload(sum_of_cubics, jit_options={"forceinline": True})
def _compiled(table: Any, at: Any, stride: Any, factors: Any, t: Any) -> Any:
    def compiled(table: Any, at: Any, stride: Any, factors: Any, t: Any) -> Any:
        return _at_once(table, at, stride, factors, t)

    return compiled
