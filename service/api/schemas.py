"""The API's own documents and parameters. Those of problems and results are in `service.problems`."""

import difflib
from itertools import islice
from typing import Any

from marshmallow import EXCLUDE, Schema, ValidationError, fields, validate

from service.api.limits import MAX_BATCH_JOBS, MAX_FAULTS
from service.formats.csv_output import DECIMALS
from service.formats.document_rules import NOT_TEXT
from service.formats.results import TABLES
from service.jobs.statuses import FINISHED, QUEUED, RUNNING, STATUSES
from service.problems import PROBLEM_TYPES, ProblemField, ResultField
from service.problems.loading import faults_in
from service.quantities.kinds import UNIT_SYSTEMS
from service.schema.suggestions import suggestion
from solvers.outcome import Fault


def _about(description: str, **more: Any) -> dict[str, Any]:
    return {"metadata": {"description": description, **more}}


def _storable(text: str) -> None:
    if NOT_TEXT.search(text):
        raise ValidationError("Holds a NUL or half of a surrogate pair, which is not text.")


def _text(description: str, length: int = 200, allow_none: bool = True) -> fields.String:
    rules = [validate.Length(max=length), _storable]
    return fields.String(allow_none=allow_none, validate=rules, **_about(description))  # type: ignore[arg-type]


def _always(kind: Any, description: str, *args: Any, **options: Any) -> Any:
    """A field that is in every reply."""
    return kind(*args, required=True, **options, **_about(description))


def _status(description: str, choices: tuple[str, ...] = STATUSES) -> Any:
    return _always(fields.String, description, validate=validate.OneOf(choices))


class _Submission(Schema):
    label = _text("Your name for it, shown on the calculation sheet.", length=500)
    project = _text("Groups jobs: the list can be filtered by it.")
    callback_url = _text(
        "Gets a signed POST at the end. The operator must have listed its host.", length=2000
    )

    def read(self, body: Any) -> tuple[dict[str, Any], list[Fault]]:
        """The valid fields, and the faults of the others."""
        if not isinstance(body, dict):
            return {}, [Fault((), 'Must be an object such as {"problem": {...}}.')]
        if "type" in body and "problem" not in body and "problems" not in body:
            return {}, [Fault(("problem",), 'Missing. Wrap the problem: {"problem": {"type": ...}}.')]
        unknown = islice((name for name in body if name not in self.fields), MAX_FAULTS)
        faults = [Fault((name,), f"Unknown field. {suggestion(name, self.fields)}") for name in unknown]
        try:
            return self.load(body, unknown=EXCLUDE), faults
        except ValidationError as error:
            return dict(error.valid_data or {}), [*faults, *faults_in(error.messages)]


class JobRequestSchema(_Submission):
    problem = ProblemField(required=True)


class _CountedList(fields.List[Any]):
    def _deserialize(self, value: Any, *arguments: Any, **options: Any) -> list[Any]:
        """Its length is checked first, where marshmallow would read every item."""
        if isinstance(value, list):
            self._validate(value)
        return super()._deserialize(value, *arguments, **options)


class BatchRequestSchema(_Submission):
    """Either `problems`, or `problem` and `sweep`."""

    problems = _CountedList(
        ProblemField(),
        validate=validate.Length(1, MAX_BATCH_JOBS, error="Must hold from {min} to {max} problems."),
        **_about("One job each, in this order."),
    )
    problem = ProblemField()
    sweep = fields.Raw(
        **_about(
            "Values by dotted path into `problem`. There is a job for every combination; "
            "the last path varies fastest.",
            type="object",
            additionalProperties={"type": "array", "items": {}, "minItems": 1},
            example={"plate.radius": [4, 5, 6]},
        )
    )


class JobErrorSchema(Schema):
    code = _always(
        fields.String,
        "`time_limit`, `worker_lost`, `out_of_memory`, `numerical_failure`, `invalid_problem` or "
        "`internal_error`. More may be added.",
    )
    message = _always(fields.String, "What happened, and what to try.")


class JobLinksSchema(Schema):
    self = _always(fields.String, "The job.")
    result = _always(fields.String, "Its result alone.")
    report = _always(fields.String, "Its calculation sheet.")
    cancel = _always(fields.String, "POST here to cancel it.")
    page = _always(fields.String, "The job on the web page.")


class _Submitted(Schema):
    id = _always(fields.UUID, "Unique, and never used again.")
    label = _always(fields.String, "As submitted.", allow_none=True)
    project = _always(fields.String, "As submitted.", allow_none=True)
    callback_url = _always(fields.String, "As submitted.", allow_none=True)
    created_at = _always(fields.DateTime, "When it was accepted, in UTC.")
    finished_at = _always(fields.DateTime, "When it ended, in UTC.", allow_none=True)


class JobSchema(_Submitted):
    status = _status("`succeeded`, `failed` and `cancelled` are final.")
    type = _always(fields.String, "The problem's type.")
    problem = _always(fields.Dict, "The problem as it was submitted.")
    progress = _always(fields.Float, "The share of the work done.", validate=validate.Range(0, 1))
    cached = _always(fields.Boolean, "Whether the result was already there.")
    started_at = _always(fields.DateTime, "When a worker took it up, in UTC.", allow_none=True)
    compute_seconds = _always(fields.Float, "Time in the solver; 0 if cached.", allow_none=True)
    error = _always(fields.Nested, "Why it failed.", JobErrorSchema, allow_none=True)
    batch_id = _always(fields.UUID, "The batch that it belongs to.", allow_none=True)
    links = _always(fields.Nested, "Addresses, relative to the service.", JobLinksSchema)
    result = ResultField()


class JobListSchema(Schema):
    jobs = _always(fields.List, "Newest first, without results.", fields.Nested(JobSchema))
    next_cursor = _always(fields.String, "The `cursor` of the next page; null on the last.", allow_none=True)


class QuerySchema(Schema):
    @property
    def _names(self) -> list[str]:
        return [field.data_key or name for name, field in self.fields.items()]

    def load(self, data: Any, **options: Any) -> Any:
        """`?status=&type=`, as a form sends it, means no filter."""
        given = {name: data[name] for name in data if data[name] != ""}
        unknown = islice((name for name in given if name not in self._names), MAX_FAULTS)
        if misspelt := [name for name in unknown if self._is_near_ours(name)]:
            raise ValidationError(
                {name: [f"Unknown parameter. {suggestion(name, self._names)}"] for name in misspelt}
            )
        if "units" in given:
            given["units"] = given["units"].lower()
        return super().load(given, **options)

    def _is_near_ours(self, name: str) -> bool:
        """Other names must pass: proxies and browsers add their own."""
        name = name[:60].lower()
        near = difflib.get_close_matches(name, self._names, n=1, cutoff=0.65)
        near += [
            known for known in self._names if len(known) > 2 and name.startswith(known.removesuffix("s"))
        ]
        return bool(near)


class JobQuerySchema(QuerySchema):
    status = fields.String(validate=validate.OneOf(STATUSES), **_about("Only jobs with this status."))
    type = fields.String(
        validate=validate.OneOf(list(PROBLEM_TYPES)), **_about("Only problems of this type.")
    )
    project = _text("Only this project's jobs.", allow_none=False)
    batch = fields.UUID(**_about("Only this batch's jobs."))
    limit = fields.Integer(load_default=50, validate=validate.Range(1, 1000), **_about("Jobs on a page."))
    cursor = fields.UUID(
        error_messages={"invalid_uuid": "Not a `next_cursor` of this list."},
        **_about("The `next_cursor` of the page before."),
    )


def _units(default: str) -> fields.String:
    return fields.String(
        load_default=default,
        validate=validate.OneOf(UNIT_SYSTEMS),
        **_about("`si`: m, Pa, N, s. `metric`: mm, kPa, kN, days. `us`: US customary units."),
    )


class TableQuerySchema(QuerySchema):
    format = fields.String(validate=validate.OneOf(["json", "csv"]), **_about("Overrules `Accept`."))
    units = _units("si")
    decimal = fields.String(
        load_default="point",
        validate=validate.OneOf(DECIMALS),
        **_about(
            "For CSV. `comma` also puts semicolons between the cells, as Excel in much of Europe expects."
        ),
    )


class ResultQuerySchema(TableQuerySchema):
    table = fields.String(
        validate=validate.OneOf(TABLES), **_about("For CSV: which table. The default is the type's main one.")
    )


class ReportQuerySchema(QuerySchema):
    units = _units("metric")


CountsSchema = Schema.from_dict(
    {name: fields.Integer(required=True) for name in STATUSES}, name="BatchCounts"
)


class BatchLinksSchema(Schema):
    self = _always(fields.String, "The batch.")
    results = _always(fields.String, "Its table of results.")
    cancel = _always(fields.String, "POST here to cancel it.")
    jobs = _always(fields.String, "The list of its jobs.")


class BatchSchema(_Submitted):
    status = _status("`finished` once every job has a final status, whichever.", (QUEUED, RUNNING, FINISHED))
    size = _always(fields.Integer, "The number of jobs.")
    counts = _always(fields.Nested, "The number of jobs by status.", CountsSchema)
    job_ids = _always(fields.List, "In the order of the problems.", fields.UUID())
    sweep_paths = _always(fields.List, "The paths that were swept.", fields.String())
    links = _always(fields.Nested, "Addresses, relative to the service.", BatchLinksSchema)


class FaultSchema(Schema):
    pointer = _always(
        fields.String, "The field at fault, as a JSON Pointer into the body; empty if it is no field."
    )
    parameter = fields.String(**_about("The query parameter or header at fault, if it is one."))
    line = fields.Integer(**_about("In an imported file, the line at fault, from 1."))
    sheet = fields.String(**_about("In a workbook, the sheet at fault."))
    row = fields.Integer(**_about("In a table, the row at fault, from 1."))
    column = fields.Integer(**_about("And its column, from 1."))
    detail = _always(fields.String, "What is wrong with it.")


class TableColumnSchema(Schema):
    number = _always(fields.Integer, "From 1. The option `columns` takes it as `#3`.")
    heading = _always(fields.String, "As written, with its rows joined.")
    meaning = _always(fields.String, "One of `meanings`, or null if it is not known.", allow_none=True)
    unit = _always(fields.String, "That of the heading, if any.")
    candidates = _always(fields.List, "The meanings of an ambiguous heading.", fields.String())


class TableMeaningSchema(Schema):
    name = _always(fields.String, "For the option `columns`.")
    title = _always(fields.String, "For people.")


class TableLayoutSchema(Schema):
    """How a table was understood, and what its options may name."""

    sheet = _always(fields.String, "The sheet that was read.", allow_none=True)
    sheets = _always(fields.List, "All of a workbook's sheets.", fields.String())
    columns = _always(fields.List, "Those that were found.", fields.Nested(TableColumnSchema))
    meanings = _always(fields.List, "What a column may hold.", fields.Nested(TableMeaningSchema))
    load_cases = fields.List(fields.String(), **_about("Those of a schedule."))
    markers = fields.List(fields.String(), **_about("Those of a table of readings."))


class ErrorSchema(Schema):
    """Problem details, as in RFC 9457."""

    type = _always(fields.String, "Always `about:blank`: tell errors apart by `status` and `code`.")
    title = _always(fields.String, "The name of the HTTP status.")
    status = _always(fields.Integer, "The HTTP status.")
    code = _always(fields.String, "The kind of error, for programs.")
    detail = _always(fields.String, "What is wrong, for people.")
    request_id = fields.String(allow_none=True, **_about("Finds the request in the service's log."))
    errors = fields.List(fields.Nested(FaultSchema), **_about("With 422: every fault."))
    line = fields.Integer(**_about("With 400: where the body cannot be read, from 1."))
    column = fields.Integer(**_about("With 400: the column in that line, from 1."))
    table = fields.Nested(TableLayoutSchema, **_about("With 422 for a table: how it was understood."))
    job_status = fields.String(**_about("With 409: the job's status."))
    checks = fields.Dict(values=fields.Boolean(), **_about("From /readyz: which parts answer."))
