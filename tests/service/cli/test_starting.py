"""A command loads only the libraries that it needs. `benchmarks.service.release` has what that saves."""

import subprocess
import sys

import pytest

from tests.support.examples import EXAMPLES

SCRIPT = """
import sys
from service.cli import main
main(sys.argv[1:], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""
SLOW = {"sqlalchemy", "flask", "celery", "matplotlib", "pint", "scipy.optimize"}
FOR_NOTHING = {"numpy.f2py.f2py2e", "unittest"}  # see service/starting.py


@pytest.mark.parametrize(
    ("words", "unwanted"),
    [
        (["--help"], SLOW | {"numpy", "marshmallow", "http.client"}),
        (["solve", str(EXAMPLES / "tank_on_clay.json")], SLOW | FOR_NOTHING),
        (["solve", str(EXAMPLES / "raft_on_gibson_soil.json"), "--label", "A job's field"], SLOW),
    ],
    ids=["help", "solve", "solve a job"],
)
def test_no_slow_library_is_loaded_for_nothing(words, unwanted):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *words], capture_output=True, text=True, check=True)
    loaded = set(done.stderr.split())
    assert ("click" in loaded, loaded & unwanted) == (True, set())
