"""What a checker needs beside a plate's result: the hand method's settlement, and the moduli used."""

from typing import Any

from solvers.ground.linear import ground_used
from solvers.ground.oedometer import oedometer_settlement
from solvers.plate.loading import added_stress
from solvers.plate.problem import LoadedPlate, condition_of


def checking_fields(problem: LoadedPlate) -> dict[str, Any]:
    stress = added_stress(problem)
    return {
        "oedometer_settlement": oedometer_settlement(problem.ground, stress)[0],
        "ground_used": ground_used(problem.ground, condition_of(problem), stress),
    }
