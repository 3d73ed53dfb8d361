"""What `solve` and `submit` share: reading a problem file, the choices of output, and reporting."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import click

from service.formats.csv_output import DECIMALS
from service.formats.documents import UnreadableDocument, read_document
from service.formats.text import decode
from service.quantities.systems import UNIT_SYSTEMS

_NEW_FILE = click.Path(dir_okay=False, writable=True, path_type=Path)
_STEPS = 1000
_in_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


class BadInput(click.ClickException):
    exit_code = 2

    def __init__(self, file: BinaryIO, causes: Iterable[str]) -> None:
        name = getattr(file, "name", "<stdin>")
        super().__init__("\n  ".join([f"{click.format_filename(str(name))} cannot be used.", *causes]))


@dataclass(frozen=True)
class Output:
    units: str | None
    format: str | None
    table: str | None
    decimal: str
    output: Path | None
    report: Path | None

    def __post_init__(self) -> None:
        # Now, and not after a long computation.
        for path in filter(None, (self.output, self.report)):
            if not path.parent.is_dir():
                raise click.UsageError(f"There is no folder {path.parent} to write {path.name} in.")
        if self.output and self.output == self.report:
            raise click.UsageError("--output and --report name the same file.")
        if self.format == "json" and (self.table or self.decimal != "point"):
            raise click.UsageError("--table and --decimal are for CSV.")

    @property
    def is_csv(self) -> bool:
        if self.format:
            return self.format == "csv"
        named_so = self.output is not None and self.output.suffix.lower() == ".csv"
        return named_so or self.table is not None or self.decimal != "point"

    def check_for_batch(self) -> None:
        if self.report or self.table:
            raise click.UsageError("--report and --table are for a single problem, and this is a batch.")


def _known_table(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    if name is None:
        return None
    from service.formats.results import TABLES  # the types bring their solvers, which `--help` does without

    return str(click.Choice(TABLES).convert(name, option, context))


def output_options(command: Callable[..., None]) -> Callable[..., None]:
    """The options that make an `Output`."""
    options = (
        click.option(
            "--units",
            type=click.Choice(UNIT_SYSTEMS),
            help="metric is mm, kPa, kN and days. Default: si, and metric in a report.",
        ),
        click.option("--format", type=click.Choice(("json", "csv")), help="Default: json, or by --output."),
        click.option(
            "--table",
            callback=_known_table,
            metavar="NAME",
            help="Which table of the result, as CSV: summary, or one of its lists.",
        ),
        click.option(
            "--decimal",
            type=click.Choice(DECIMALS),
            default="point",
            help="The decimal mark in CSV; with a comma, semicolons separate the cells.",
        ),
        click.option("--output", "-o", type=_NEW_FILE, help="Write the result to this file."),
        click.option("--report", type=_NEW_FILE, help="Also write a calculation sheet, in HTML."),
        click.option("--label", help="Your name for the calculation."),
        click.option("--project", help="The project that it belongs to."),
    )
    for option in reversed(options):
        command = option(command)
    return command


def read_request(file: BinaryIO, **overrides: str | None) -> tuple[dict[str, Any], bool]:
    """The file as the body of a job or a batch, and whether it holds a problem by itself."""
    data = file.read()
    suffix = Path(str(getattr(file, "name", ""))).suffix.lower()
    try:
        looks_like_json = decode(data)[0].lstrip().startswith(("{", "["))
        is_yaml = suffix in (".yaml", ".yml") or (suffix != ".json" and not looks_like_json)
        document = read_document(data, yaml=is_yaml)
    except UnreadableDocument as error:
        raise BadInput(file, [str(error)]) from None
    if not isinstance(document, dict):
        raise BadInput(file, ['It must hold one problem, such as {"type": "plate", ...}.'])
    is_bare = "type" in document or not document.keys() & {"problem", "problems"}
    body = {"problem": document} if is_bare else document
    return body | {name: value for name, value in overrides.items() if value is not None}, is_bare


def is_batch(body: dict[str, Any]) -> bool:
    return "problems" in body or "sweep" in body


def fault_line(path: Iterable[object], detail: str, is_bare: bool) -> str:
    """A fault with its path from the body's root, as it leads through the user's file."""
    steps = [str(step) for step in path]
    place = ".".join(steps[1:] if is_bare and steps[:1] == ["problem"] else steps)
    place = "".join(character if character.isprintable() else "?" for character in place)
    return f"{place}: {detail}" if place else detail


def as_json(document: Any) -> bytes:
    """Indented, with each list of numbers on one line."""
    return _indented(document, "\n").encode() + b"\n"


def _indented(value: Any, margin: str) -> str:
    """`json.dumps` would leave its compiled encoder to indent, and take a tenth of a command's time."""
    inner = margin + "  "
    if value and isinstance(value, dict):
        members = (f"{inner}{_in_one_line(name)}: {_indented(item, inner)}" for name, item in value.items())
        return f"{{{','.join(members)}{margin}}}"
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {float, int, type(None)}:
        return f"[{','.join(inner + _indented(item, inner) for item in value)}{margin}]"
    return _in_one_line(value)


def write(content: bytes, path: Path | None) -> None:
    if path is None:
        click.echo(content, nl=False)
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise click.FileError(str(path), error.strerror) from None


def warn(warnings: Iterable[Mapping[str, str]]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning['message']}", err=True)


def finish_batch(rows: list[dict[str, Any]]) -> None:
    """Say what a long table could hide."""
    if warned := sum(bool(row.get("warnings")) for row in rows):
        warn([{"message": f"{warned} of {len(rows)} results have warnings: see that column."}])
    if failed := sum(row["status"] != "succeeded" for row in rows):
        raise click.ClickException(
            f"{failed} of {len(rows)} problems have no result: see `status` and `error`."
        )


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None] | None]:
    """A function to tell the share done, or None where there is no terminal to show it."""
    if not sys.stderr.isatty():
        yield None
        return
    with click.progressbar(length=_STEPS, label="Solving", file=sys.stderr, show_percent=True) as bar:
        yield lambda done: bar.update(max(0, round(done * _STEPS) - bar.pos))
