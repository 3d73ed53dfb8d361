"""`solve`, `submit` and `ground`."""

import json
import os
import socket
import subprocess
from contextlib import suppress

import pytest
from click.testing import CliRunner

from service.cli import main
from service.cli.problem_files import as_json
from tests.support.deployment import SOILPLATE, clean_environment
from tests.support.examples import EXAMPLES, example
from tests.support.problems import anchor, is_answer

CRACKED = EXAMPLES / "cracked_disc_anchor.json"


def run(*arguments, input=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=input, catch_exceptions=False)


@pytest.fixture(params=["solve", "submit"])
def command(request):
    """The two take the same files and options, and must answer alike."""
    url = ["--url", request.getfixturevalue("service_url")] if request.param == "submit" else []
    return lambda *arguments, **options: run(request.param, *url, *arguments, **options)


def test_prints_the_result_and_nothing_else(command):
    problem = anchor()
    done = command("-", input=json.dumps(problem).encode("utf-16"))
    assert (done.exit_code, done.stderr) == (0, "")
    assert is_answer(json.loads(done.stdout), problem)


@pytest.mark.parametrize(
    "options", [[], ["--units", "us"], ["--table", "profile", "--decimal", "comma", "--label", "=A1"]]
)
def test_solve_and_submit_agree(service_url, options):
    file = EXAMPLES / "anchored_plate_test.json"
    here, there = run("solve", file, *options), run("submit", file, "--url", service_url, *options)
    assert (here.exit_code, here.stdout_bytes) == (0, there.stdout_bytes)


def test_yaml_on_standard_input_with_a_warning(command):
    text = "type: cracked_anchor\nradius: 4e-1\ncrack_radius:\nforce: '300 kN'\n"
    text += "soil: {shear_modulus: 50, poisson_ratio: 0.2}"
    done = command("-", input=text)
    assert json.loads(done.stdout)["stress_intensity_factor"] == 0
    assert done.stderr.startswith("Warning: soil: youngs_modulus is 120 Pa")


def test_writes_csv_and_a_calculation_sheet(command, tmp_path):
    table, sheet = tmp_path / "out.csv", tmp_path / "out.html"
    done = command(CRACKED, "-o", table, "--units", "metric", "--report", sheet, "--label", "Tie <b>3</b>")
    assert (done.exit_code, done.stdout) == (0, "")
    assert table.read_text("utf-8-sig").startswith("stiffness (kN/m),displacement (mm)")
    assert "Tie &lt;b&gt;3" in sheet.read_text("utf-8")


def test_a_sweep_gives_one_table(command):
    body = {"problem": anchor(), "sweep": {"force": ["1 kN", "2 kN"]}, "label": "Forces"}
    first, second = json.loads(command("-", "--units", "metric", input=json.dumps(body)).stdout)["rows"]
    assert (first["force"], second["force"], second["label"]) == (1, 2, "Forces")
    assert second["displacement"] == pytest.approx(2 * first["displacement"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            json.dumps(example(CRACKED.name, {"radius": "2 kg", "soil.poisson_ratio": 1})),
            ["\n  radius: ", "\n  soil.poisson_ratio: "],
        ),
        (
            json.dumps({"problem": example(CRACKED.name, {"force": None}), "lable": ""}),
            ["problem.force: ", "lable: "],
        ),
        (json.dumps({"problems": [anchor(), anchor() | {"radius": 0}]}), ["problems.1.radius: "]),
        ('{"radius": 1,\n "radius": 2}', ["line 2, column 2", "repeated"]),
        ('{"radius": 1}', ["type: Give one of: plate"]),
        ("[]", ["one problem"]),
        ("", ["empty"]),
    ],
    ids=range(7),
)
def test_bad_input_exits_2_with_every_fault(command, text, words):
    done = command("-", input=text)
    assert (done.exit_code, done.stdout) == (2, "")
    assert [word for word in words if word not in done.stderr] == []


def test_bad_options_exit_2(command, tmp_path):
    for options in (["--table", "history"], ["--report", tmp_path / "absent" / "sheet.html"]):
        assert command(CRACKED, *options).exit_code == 2


def test_submit_without_waiting(service_url):
    job = json.loads(run("submit", CRACKED, "--url", service_url, "--no-wait", "--project", "Quay").stdout)
    assert (job["project"], job["problem"]) == ("Quay", example(CRACKED.name))


def test_submit_with_no_service():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        done = run("submit", CRACKED, "--url", f"http://127.0.0.1:{unused.getsockname()[1]}")
    assert (done.exit_code, "soilplate serve" in done.stderr) == (1, True)


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_progress_bar_on_a_terminal_leaves_the_result_clean(service_url):
    problem, (screen, terminal) = anchor(), os.openpty()
    done = subprocess.run(
        [SOILPLATE, "submit", "-", "--url", service_url],
        input=json.dumps(problem).encode(),
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=clean_environment(),
        timeout=60,
    )
    os.close(terminal)
    shown = b""
    with suppress(OSError), open(screen, "rb", buffering=0) as output:
        while chunk := output.read(4096):
            shown += chunk
    assert b"100%" in shown
    assert is_answer(json.loads(done.stdout), problem)


def test_ground():
    table = (EXAMPLES / "borehole_layers.csv").read_text()
    assert json.loads(run("ground", "-", input=table).stdout)["layers"][1]["thickness"] == 5.3
    done = run("ground", "-", input=table.replace("sand,6.5", "sand,6"))
    assert (done.exit_code, 'Row 4, column B ("Top (m)"): There is an overlap' in done.stderr) == (2, True)


def test_json_is_indented_except_for_lists_of_numbers():
    others = {"é": ["[\n1]", True, {}, [], {"a": [{"b": None}]}]}
    assert as_json(others).decode() == json.dumps(others, indent=2, ensure_ascii=False) + "\n"
    assert as_json([[1, None, 2e-9]]) == b"[\n  [1, null, 2e-09]\n]\n"
