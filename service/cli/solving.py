"""The body of a job or a batch, solved in this process."""

import json
from datetime import UTC, datetime
from typing import Any

from service.cli.compile import compile_for
from service.cli.problem_files import Output, as_json, finish_batch, is_batch, progress_bar, warn, write
from service.formats.batch import batch_csv, batch_table
from service.formats.results import convert_result, result_csv
from service.problems import headline, solve_problem
from service.problems.loading import load_enclosed
from service.problems.sheets import render_sheet
from solvers.outcome import NumericalFailure, ignore_progress, refuse


def solve_request(body: dict[str, Any], output: Output) -> None:
    """Raises `InvalidProblem` with paths from the body's root."""
    (_solve_batch if is_batch(body) else _solve_job)(body, output)


def _solve_job(body: dict[str, Any], output: Output) -> None:
    if body.keys() == {"problem"}:
        fields, loaded = body, load_enclosed(body, [])
    else:
        from service.api.schemas import JobRequestSchema

        fields, faults = JobRequestSchema().read(body)
        loaded = load_enclosed(fields, faults)
    compile_for(loaded.normalised)
    with progress_bar() as progress:
        result = solve_problem(loaded.normalised, progress or ignore_progress)
    units, label = output.units or "si", fields.get("label")
    if output.is_csv:
        options: dict[str, Any] = {
            "table": output.table,
            "decimal": output.decimal,
            "problem": loaded.normalised,
        }
        write(result_csv(result, units, label, **options), output.output)
    else:
        write(as_json(convert_result(result, units)), output.output)
    if output.report:
        sheet = render_sheet(
            loaded.normalised,
            result,
            units=output.units or "metric",
            label=label,
            project=fields.get("project"),
            date=datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        )
        write(sheet.encode(), output.report)
    warn(result["warnings"])


def _solve_batch(body: dict[str, Any], output: Output) -> None:
    from service.api.submissions import read_batch

    output.check_for_batch()
    fields, entries, faults = read_batch(body)
    refuse(faults)
    rows = []
    with progress_bar() as progress:
        for number, entry in enumerate(entries, start=1):
            row = {"job_id": str(number), "type": entry.type, "label": fields.get("label")}
            row["swept"] = json.loads(entry.swept or "{}")
            problem = json.loads(entry.normalised)
            compile_for(problem)
            try:
                row |= {"status": "succeeded", "headline": headline(solve_problem(problem), problem)}
            except NumericalFailure as failure:
                row |= {"status": "failed", "error": {"message": str(failure)}}
            rows.append(row)
            if progress:
                progress(number / len(entries))
    paths, units = list(fields.get("sweep", ())), output.units or "si"
    table = batch_table(rows, paths, units)
    write(
        batch_csv(rows, paths, units, decimal=output.decimal) if output.is_csv else as_json(table),
        output.output,
    )
    finish_batch(table["rows"])
