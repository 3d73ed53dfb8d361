"""The base of every problem and result schema, and the ways through data that follow one."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import Any, ClassVar

from marshmallow import Schema, ValidationError

from service.quantities.kinds import NUMBER
from service.quantities.numerals import quoted
from service.schema.clock import START_DATE, clock_from
from service.schema.fields import TRIAL, Choice, Described, Items, Pair, Quantity, Tag
from service.schema.suggestions import nearest, suggestion
from solvers.outcome import DEFAULT_TOLERANCE, Caution, Fault, Path

Data = dict[str, Any]
_MOST_SUGGESTIONS = 20  # in one object: each costs a search


class Part(Schema):
    """An object in a problem or a result. A subclass's docstring is its description in OpenAPI."""

    class Meta:
        register = False

    title: ClassVar[str] = ""
    builds: ClassVar[type]
    """The solver's dataclass."""
    misplaced: ClassVar[Mapping[str, str]] = {}
    """What to say of fields that belong elsewhere."""

    @property
    def tag(self) -> str:
        field = self.fields["type"]
        assert isinstance(field, Tag)
        return field.choices[0]

    def load(self, data: Any, **options: Any) -> Any:
        if TRIAL.get() is not None:
            unknown = islice((name for name in data if name not in self.fields), _MOST_SUGGESTIONS)
            meant = {nearest(name, self.fields): data[name] for name in unknown} | dict(data)
            data = {name: meant[name] for name in self.fields if name in meant}
        if self._clock_holder is None:
            return super().load(data, **options)
        holder = data.get(self._clock_holder) if self._clock_holder else data
        with clock_from(holder.get(START_DATE) if isinstance(holder, Mapping) else None):
            return super().load(data, **options)

    @cached_property
    def _clock_holder(self) -> str | None:
        """The field that may hold a problem with a start date, or "" if this is one."""
        if START_DATE in self.fields:
            return ""
        return next((name for name in self._nested if self.field_at((name, START_DATE))), None)

    def handle_error(self, error: ValidationError, data: Any, **options: Any) -> None:
        assert isinstance(error.messages, dict)
        unknown = [name for name in data if name not in self.fields]
        for count, name in enumerate(unknown):
            advice = self.misplaced.get(name, "")
            if not advice and count < _MOST_SUGGESTIONS:
                advice = suggestion(name, self.fields)
            error.messages[name] = [f"Unknown field {quoted(name)}. {advice}".strip()]

    @cached_property
    def _nested(self) -> dict[str, "Object"]:
        """The fields that hold an object, or a list of them."""
        inner = {name: f.inner if isinstance(f, Items) else f for name, f in self.fields.items()}
        return {name: field for name, field in inner.items() if isinstance(field, Object)}

    def map_nested(self, data: Data, change: Callable[["Part", Data], Any]) -> Data:
        """A copy of `data` with `change` applied to each object directly within it."""
        changed = dict(data)
        for name, field in self._nested.items():
            value = data.get(name)
            if isinstance(value, list):
                changed[name] = [change(field.schema_for(item), item) for item in value]
            elif value is not None:
                changed[name] = change(field.schema_for(value), value)
        return changed

    def parts(self, data: Data, path: Path = ()) -> Iterator[tuple[Path, "Part", Data]]:
        """This object and every one within it, each with its path and schema."""
        yield path, self, data
        for name, field in self._nested.items():
            value = data.get(name)
            if isinstance(value, list):
                for index, item in enumerate(value):
                    yield from field.schema_for(item).parts(item, (*path, name, index))
            elif value is not None:
                yield from field.schema_for(value).parts(value, (*path, name))

    def field_at(self, path: Path) -> Any:
        """The field at `path`, in whichever member of a union has one; None if there is none."""
        field: Any = self.fields.get(str(path[0]))
        for depth, key in enumerate(path[1:], start=1):
            if isinstance(field, Object):
                return next(filter(None, (schema.field_at(path[depth:]) for schema in field.schemas)), None)
            if isinstance(field, Items) and isinstance(key, int):
                field = field.inner
            elif isinstance(field, Pair) and key in (0, 1):
                field = field.members[int(key)]
            else:
                return None
        return field

    @cached_property
    def _built_fields(self) -> list[str]:
        return [field.name for field in dataclasses.fields(self.builds)]

    def build(self, data: Data) -> Any:
        """The solver's dataclass for loaded data."""
        built = self.map_nested(data, lambda schema, item: schema.build(item))
        return self.builds(**{name: _frozen(built[name]) for name in self._built_fields if name in built})

    def complete(self, data: Data) -> Data:
        """Valid data with the defaults that depend on other fields filled in."""
        return self.map_nested(data, lambda schema, item: schema.complete(item))

    def meaning(self, data: Data) -> Data:
        """Completed data in the one form that all ways of saying it share."""
        return self.map_nested(data, lambda schema, item: schema.meaning(item))

    def faults(self, data: Data) -> Iterator[Fault]:
        """Faults of this object that its dataclass cannot show to the solver, and the service's limits."""
        return iter(())

    def faults_within(self, data: Data) -> list[Fault]:
        """Its own `faults`, and those of every object within it."""
        found = list(self.faults(data))
        for name, field in self._nested.items():
            value = data.get(name)
            if isinstance(value, list):
                by_item = filter(itemgetter(1), enumerate(self._faults_by_item(name, value)))
                found += (fault.under(name, index) for index, faults in by_item for fault in faults)
            elif value is not None:
                found += (fault.under(name) for fault in field.schema_for(value).faults_within(value))
        return found

    def _faults_by_item(self, name: str, items: list[Data]) -> list[list[Fault]]:
        return [self._nested[name].schema_for(item).faults_within(item) for item in items]

    def cautions(self, meaning: Data) -> Iterator[Caution]:
        """Doubts about this object that no single field's `plausible` range raises."""
        return iter(())

    def describe(self, meaning: Data, name: str, value: float) -> str:
        """A doubtful value, for a warning."""
        field = self.fields[name]
        assert isinstance(field, Quantity)
        return f"{name} is {value:.3g} {field.kind.si}".rstrip()


class Object(Described):
    """A nested object."""

    def __init__(self, schema: type[Part], title: str = "", description: str = "", **options: Any) -> None:
        super().__init__(title or schema.title, description, **options)
        self.schemas = [schema()]

    def schema_for(self, value: Any) -> Part:
        return self.schemas[0]

    def _deserialize(self, value: Any, attr: str | None, data: Any, **options: Any) -> Any:
        if not isinstance(value, Mapping):
            raise ValidationError("Must be an object of named fields, in curly brackets.")
        return self.schema_for(value).load(value)

    def stand_in(self, trial: int) -> Any:
        return self.schemas[-trial].load({})


class OneOf(Object):
    """A nested object whose `type` chooses its schema. `component` names the union in OpenAPI."""

    def __init__(
        self, schemas: Sequence[type[Part]], component: str, title: str, description: str = "", **options: Any
    ) -> None:
        Described.__init__(self, title, description, **options)
        self.component = component
        self.schemas = []
        self.by_type: dict[str, Part] = {}
        for schema in schemas:
            self.add(schema())

    def add(self, schema: Part) -> None:
        self.schemas.append(schema)
        self.by_type[schema.tag] = schema

    def schema_for(self, value: Any) -> Part:
        name = value.get("type")
        if isinstance(name, str) and name in self.by_type:
            return self.by_type[name]
        try:
            return self.by_type[Choice(list(self.by_type), "Type")._deserialize(name, None, None)]
        except ValidationError as error:
            raise ValidationError({"type": error.messages}) from None


def _frozen(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    return tuple(map(_frozen, value) if list in map(type, value) else value)


def tolerance_field() -> Quantity:
    return Quantity(
        NUMBER,
        "Tolerance",
        "The error allowed in displacements, stiffnesses and moments, relative to the largest of each; "
        "pressures and stresses get ten times as much. From 1e-6 to 0.1.",
        default=DEFAULT_TOLERANCE,
    )
