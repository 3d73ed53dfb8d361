"""The compiled loops over pairs of items.

Tables run over ln r, from `axis[0]` in steps of `axis[1]`, and are interpolated by cubics. Each loop takes
one source and many receivers, so that the processor can work on several at once.
"""

import math

import numpy as np

from solvers.arrays import Array
from solvers.compiled import compiled, inlined
from solvers.site.influence.cubics import sum_of_cubics
from solvers.site.influence.items import AREA, CORNERS, POINTS, RADIUS, WEIGHTS, XX, XY, YY, X, Y
from solvers.site.influence.logarithm import logarithm


@inlined
def _cubic(t: float) -> tuple[float, float, float, float]:
    """The weights of four table entries, at `t` past the second."""
    outer, inner = t * (t - 1) / 6, (t + 1) * (t - 2) / 2
    return outer * (2 - t), inner * (t - 1), -inner * t, outer * (t + 1)


@inlined
def _position(value: float, axis: tuple, count: int) -> float:
    return min(max((value - axis[0]) / axis[1] - 1, 0.0), count - 3.000001)


@compiled
def _clouds(
    sums: Array, receivers: Array, count: int, source: Array, table: Array, axis: tuple, work: Array
) -> None:
    """Into `sums` [kernel, receiver], the point's response corrected by both items' second moments.

    `receivers` are [X to YY, receiver], and the `table` is [kernel, 3, radius].
    """
    x, y, xx, xy, yy = source[X], source[Y], source[XX], source[XY], source[YY]
    positions, traces, alongs = work[0], work[1], work[2]
    for i in range(count):
        dx, dy = receivers[X, i] - x, receivers[Y, i] - y
        a, b, c = xx + receivers[XX, i], xy + receivers[XY, i], yy + receivers[YY, i]
        positions[i] = _position(0.5 * logarithm(dx * dx + dy * dy + axis[2]), axis, table.shape[2])
        traces[i], alongs[i] = a + c, a * dx * dx + 2 * b * dx * dy + c * dy * dy
    for kernel in range(len(table)):
        own, rows = sums[kernel], table[kernel]
        for i in range(count):
            at = int(positions[i])
            own[i] = sum_of_cubics(rows, at, table.shape[2], (1.0, traces[i], alongs[i]), positions[i] - at)


@compiled
def _wedges(
    sums: Array, receivers: Array, count: int, source: Array, table: Array, axis: tuple, work: Array
) -> None:
    """The same exactly, at points: a cell is a signed sum of right triangles with their apex there.

    The `table` is [kernel, distance from the edge's line, u along it].
    """
    least, (kernels, rows, columns) = math.exp(axis[0] + axis[1]), table.shape
    distances, starts, ends, sides = work[0], work[1], work[2], work[3]
    sums[:, :count] = 0.0
    for corner in range(4):
        x, y = source[CORNERS + 2 * corner], source[CORNERS + 2 * corner + 1]
        tx, ty = source[CORNERS + (2 * corner + 2) % 8] - x, source[CORNERS + (2 * corner + 3) % 8] - y
        length = math.hypot(tx, ty)
        if length == 0:
            continue
        cosine, sine = tx / length, ty / length
        for i in range(count):
            dx, dy = x - receivers[X, i], y - receivers[Y, i]
            across, start = dx * sine - dy * cosine, dx * cosine + dy * sine
            distance, end = max(abs(across), least), start + length
            level = logarithm(distance)
            distances[i], sides[i] = _position(level, axis, rows), math.copysign(1 / source[AREA], across)
            first = logarithm(abs(start) + math.sqrt(start * start + distance * distance)) - level
            last = logarithm(abs(end) + math.sqrt(end * end + distance * distance)) - level
            starts[i] = math.copysign(min(abs(first) / axis[1], columns - 3.000001), -start)
            ends[i] = math.copysign(min(abs(last) / axis[1], columns - 3.000001), end)
        for kernel in range(kernels):
            own, entries = sums[kernel], table[kernel]
            for i in range(count):
                row, total = int(distances[i]), 0.0
                factors = _cubic(distances[i] - row)
                for along in (starts[i], ends[i]):
                    column = int(abs(along))
                    value = sum_of_cubics(
                        entries, row * columns + column, columns, factors, abs(along) - column
                    )
                    total += math.copysign(1.0, along) * value
                own[i] += total * sides[i]


@compiled
def fill_blocks(
    values: Array, blocks: Array, items: Array, points: Array, wedges: Array, axis: tuple, near: float
) -> None:
    """The mean settlement of each receiver for a unit force on each source, into `values` [kernel, entry].

    A block is its first source and their count, its first receiver and their count, and its first entry.
    `axis[2]` is added to the square of each distance. Near a source, a receiver is the points of its rule.
    """
    room = blocks[:, 3].max()
    whole, nodes = np.zeros((AREA, room)), np.zeros((2, AREA, 4 * room))
    owners, weights = np.empty((2, 4 * room), np.uint32), np.empty((2, 4 * room))
    row, sums, work = (
        np.empty((len(values), room)),
        np.empty((len(values), 4 * room)),
        np.empty((4, 4 * room)),
    )
    counts = np.zeros(2, np.int64)
    for block in range(len(blocks)):
        first_source, sources, first, count, entry = blocks[block, :5]
        for i in range(count):
            for column in range(AREA):
                whole[column, i] = items[first + i, column]
        for source in items[first_source : first_source + sources]:
            _clouds(row, whole, count, source, points, axis, work)
            x, y, radius = source[X], source[Y], source[RADIUS]
            counts[0] = counts[1] = 0
            for i in range(count if radius else 0):
                if (whole[X, i] - x) ** 2 + (whole[Y, i] - y) ** 2 < (
                    near * (radius + whole[RADIUS, i])
                ) ** 2:
                    for kernel in range(len(values)):
                        row[kernel, i] = 0.0
                    for node in range(4):
                        px, py = items[first + i, POINTS + 2 * node], items[first + i, POINTS + 2 * node + 1]
                        exact = int((px - x) ** 2 + (py - y) ** 2 < (1.25 * near * radius) ** 2)
                        place, weight = counts[exact], items[first + i, WEIGHTS + node]
                        nodes[exact, X, place], nodes[exact, Y, place] = px, py
                        owners[exact, place], weights[exact, place] = i, weight
                        counts[exact] += weight > 0
            for exact in range(2 if counts[0] + counts[1] else 0):
                if exact:
                    _wedges(sums, nodes[1], counts[1], source, wedges, axis, work)
                else:
                    _clouds(sums, nodes[0], counts[0], source, points, axis, work)
                for kernel in range(len(values)):
                    for place in range(counts[exact]):
                        row[kernel, owners[exact, place]] += weights[exact, place] * sums[kernel, place]
            for kernel in range(len(values)):
                target = values[kernel, entry : entry + count]
                for i in range(count):
                    target[i] = row[kernel, i]
            entry += count


@compiled
def multiply_blocks(product: Array, blocks: Array, values: Array, factors: Array, transposed: bool) -> None:
    """Add a block matrix, or its transpose, times `factors` [vector, column] to `product` [vector, row]."""
    for vector in range(len(factors)):
        for block in range(len(blocks)):
            top, rows, left, columns, entry = blocks[block, :5]
            for row in range(rows):
                own = values[entry + row * columns : entry + (row + 1) * columns]
                if transposed:
                    factor, target = factors[vector, top + row], product[vector, left : left + columns]
                    for column in range(columns):
                        target[column] += own[column] * factor
                else:
                    total, source = 0.0, factors[vector, left : left + columns]
                    for column in range(columns):
                        total += own[column] * source[column]
                    product[vector, top + row] += total
