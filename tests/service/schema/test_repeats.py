"""The problems of a sweep, which share their layers, must come out as each does by itself."""

import copy

import pytest

from service.api.submissions import read_batch
from service.formats.sweeps import expand_sweep
from service.jobs.entry import Entry
from service.problems import PROBLEM_TYPES, load_problem
from service.problems.parts import layer
from solvers.outcome import InvalidProblem

CLAY = {"thickness": "3 m", "youngs_modulus": "20 MPa", "poisson_ratio": 0.3, "permeability": 1e-9}
WITH_GROUND = {
    name: kind.example
    for name, kind in PROBLEM_TYPES.items()
    if "ground" in kind.example.get("problem", kind.example)
}


def deepened(example):
    """With ten more layers under its first, and the path to its layers."""
    problem = copy.deepcopy(example)
    layers = problem.get("problem", problem)["ground"]["layers"]
    layers[-1].setdefault("thickness", 20)
    layers += [CLAY | {"name": f"Clay {n}", "modulus_gradient": 1e5 * n} for n in range(10)]
    return problem, f"{'problem.' * ('problem' in problem)}ground.layers", len(layers)


@pytest.mark.parametrize("name", WITH_GROUND)
def test_every_type_gets_what_it_would_alone(name):
    problem, path, count = deepened(WITH_GROUND[name])
    sweep = {
        f"{path}.{count - 3}.poisson_ratio": [0.2, 0.4],
        f"{path}.{count - 1}.thickness": [1, "4 ft", 2],
    }
    _, entries, faults = read_batch({"problem": problem, "sweep": sweep})
    alone = [(swept, copy.deepcopy(each)) for swept, each in expand_sweep(problem, sweep)]
    assert faults == []
    assert entries == [Entry.of(each, load_problem(each), swept) for swept, each in alone]
    assert len({entry.identity for entry in entries}) == 6


@pytest.mark.parametrize("wrong", [-1, "2 kPa", None, True])
def test_a_fault_after_sound_problems_is_found_as_it_would_be_alone(wrong):
    problem, path, count = deepened(WITH_GROUND["plate"])
    sweep = {f"{path}.{count - 2}.thickness": [1, wrong, 2]}
    _, entries, (fault,) = read_batch({"problem": problem, "sweep": sweep})
    with pytest.raises(InvalidProblem) as alone:
        load_problem(copy.deepcopy(expand_sweep(problem, sweep)[1][1]))
    assert (len(entries), fault.path) == (2, ("sweep", *sweep, 1))
    assert fault.detail.startswith(alone.value.faults[0].detail)


def test_a_shared_layer_is_read_once(monkeypatch):
    problem, path, count = deepened(WITH_GROUND["plate"])
    read, load = [], layer.LayerSchema.load
    monkeypatch.setattr(layer.LayerSchema, "load", lambda self, data: read.append(data) or load(self, data))
    read_batch({"problem": problem, "sweep": {f"{path}.1.thickness": [1, 2, 3, 4]}})
    assert len(read) == count + 3


def test_a_fault_that_only_the_schema_sees_is_found_in_a_layer_that_was_sound():
    problem, path, count = deepened(WITH_GROUND["consolidation"])
    sweep = {f"{path}.{count - 2}.creep_time": [None, "1 day", None]}
    _, entries, (fault,) = read_batch({"problem": problem, "sweep": sweep})
    assert (len(entries), fault.path) == (2, ("problem", "ground", "layers", count - 2, "creep_ratio"))
