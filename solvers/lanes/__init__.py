"""Compiling numpy formulas into code that works on eight numbers at a time, in the processor's registers.

A formula is run once on the numbers of `symbols.py`. A matrix of them is a numpy array of objects, so the
same source runs uncompiled on numeric arrays that have the lanes as further axes. It may use arithmetic, abs,
sqrt, exp, and `np.where` on a `<`.
"""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, type_callable

from solvers.arrays import LANES
from solvers.lanes.symbols import REALS, Complex, Real, in_every_lane, shuffle

SPLIT = np.dtype([("real", float, LANES), ("imag", float, LANES)])
"""Complex lanes as registers hold them, for arrays that only formulas read: numpy's order needs shuffles."""
_PAIRS = ir.VectorType(ir.DoubleType(), 2 * LANES)


class _Memory:
    """An array of floats or complex numbers. A slice of it needs a stop.

    An index for each axis reads one number into every lane. With one fewer, the last axis holds the lanes.
    An array of `SPLIT` has them within each item.
    """

    def __init__(self, context: Any, builder: ir.IRBuilder, kind: Any, value: ir.Value) -> None:
        self._context, self._builder, self._kind = context, builder, kind
        self._array = context.make_array(kind)(context, builder, value)
        self._complex, self._split = (
            not isinstance(kind.dtype, types.Float),
            isinstance(kind.dtype, types.Record),
        )
        order = np.arange(2 * LANES)
        self._parts = order.reshape(2, LANES) if self._split else order.reshape(LANES, 2).T

    def _places(self, index: tuple[Any, ...]) -> Any:
        """Pointers, as an array with an axis for each slice."""
        axes = [range(each.stop)[each] if isinstance(each, slice) else [each] for each in index]
        places = np.empty([len(axis) for axis in axes], object)
        for place in np.ndindex(places.shape):
            at = [axis[step] for axis, step in zip(axes, place, strict=True)] + [0] * (
                self._kind.ndim - len(axes)
            )
            at = [cgutils.intp_t(each) if isinstance(each, int) else each for each in at]
            places[place] = cgutils.get_item_pointer(
                self._context, self._builder, self._kind, self._array, at
            )
        return places[(*(slice(None) if isinstance(each, slice) else 0 for each in index), ...)]

    def _lanes(self, pointer: ir.Value) -> ir.Value:
        return self._builder.bitcast(pointer, (_PAIRS if self._complex else REALS).as_pointer())

    def __getitem__(self, index: tuple[Any, ...]) -> Any:
        builder = self._builder

        def read(pointer: ir.Value) -> Real | Complex:
            single = len(index) == self._kind.ndim and not self._split
            value = builder.load(pointer if single else self._lanes(pointer), align=8)
            if not self._complex:
                return in_every_lane(builder, value) if single else Real(builder, value)
            if single:
                return Complex(*(in_every_lane(builder, builder.extract_value(value, i)) for i in (0, 1)))
            return Complex(
                *(Real(builder, shuffle(builder, value, value, at)) for at in self._parts.tolist())
            )

        return np.frompyfunc(read, 1, 1)(self._places(index))

    def __setitem__(self, index: tuple[Any, ...], values: Any) -> None:
        """For complex lanes."""
        builder, order = self._builder, np.argsort(self._parts, axis=None).tolist()
        vector = Real(builder, None).vector
        for pointer, value in np.broadcast(self._places(index), np.asarray(values, object)):
            pairs = shuffle(builder, vector(value.real), vector(value.imag), order)
            builder.store(pairs, self._lanes(pointer), align=8)


def vectorise(formula: Callable[..., None]) -> None:
    """Let compiled code call a function of arrays, floats and indices that has no branch on any of them."""
    type_callable(formula)(lambda context: wraps(formula)(lambda *arguments: types.none))

    @lower_builtin(formula, types.VarArg(types.Any))
    def write(context: Any, builder: ir.IRBuilder, signature: Any, arguments: Sequence[ir.Value]) -> Any:
        def symbol(kind: Any, value: ir.Value) -> Any:
            if isinstance(kind, types.Array):
                return _Memory(context, builder, kind, value)
            return in_every_lane(builder, value) if isinstance(kind, types.Float) else value

        formula(*map(symbol, signature.args, arguments))
        return context.get_dummy_value()
