"""`soilplate solve`."""

from typing import Any, BinaryIO

import click

from service.cli.problem_files import BadInput, Output, fault_line, output_options, read_request
from service.starting import quick_imports
from solvers.outcome import InvalidProblem, NumericalFailure


@click.command()
@click.argument("file", type=click.File("rb"))
@output_options
def solve(file: BinaryIO, label: str | None, project: str | None, **choices: Any) -> None:
    """Solve a problem file here, with no service.

    FILE is JSON or YAML, or - for standard input. It holds a problem, or the body of a job or a batch. The
    result goes to standard output, and its warnings to standard error too. Bad input exits with 2, and a
    failed computation with 1.
    """
    output = Output(**choices)
    body, is_bare = read_request(file, label=label, project=project)
    with quick_imports():
        from service.cli.solving import solve_request  # loads the solvers, which --help need not

    try:
        solve_request(body, output)
    except InvalidProblem as error:
        raise BadInput(file, (fault_line(f.path, f.detail, is_bare) for f in error.faults)) from None
    except NumericalFailure as error:
        raise click.ClickException(str(error)) from None
