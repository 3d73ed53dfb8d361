"""Warnings of values that are legal, but far more likely a slip of the unit."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from service.schema.fields import Quantity
from service.schema.part import Data, Part
from solvers.outcome import Caution, Path


@cache
def _ranges(part: Part) -> dict[str, tuple[float, float]]:
    return {name: f.plausible for name, f in part.fields.items() if isinstance(f, Quantity) and f.plausible}


def doubts(schema: Part, meaning: Data) -> Iterator[Caution]:
    """One warning for each doubtful field, however many layers or loads repeat the slip."""
    found: dict[tuple[Path, str], list[str]] = {}
    for path, part, data in schema.parts(meaning):
        yield from part.cautions(data)
        for name in filter((ranges := _ranges(part)).__contains__, data):
            value, (least, most) = data[name], ranges[name]
            if value and not least <= abs(value) <= most:
                key = (tuple(step for step in path if isinstance(step, str)), name)
                place = f"{'.'.join(map(str, path))}: " if path else ""
                size = "small" if abs(value) < least else "large"
                found.setdefault(key, []).append(
                    f"{place}{part.describe(data, name, value)}, which is implausibly {size}. "
                    + _mend(part.fields[name])
                )
    for first, *others in found.values():
        more = f" The same goes for {len(others)} more in that list." if others else ""
        yield Caution("implausible_value", first + more)


def _mend(field: Any) -> str:
    kind = field.kind
    if not kind.si:
        return "It is a plain ratio, not a percentage: check it against the report."
    prefixes = ", and mPa is not MPa" if "Pa" in kind.si else ""
    return f'A bare number is in {kind.si}{prefixes}: write the unit that you mean, as in "{kind.example}".'
