"""Running every kernel once, which compiles it or loads it from the cache."""

import numpy as np

from solvers.ground import Ground, Layer
from solvers.outcome import ignore_progress
from solvers.site.problem import Circle, Fill, Foundation, Pressure, Rectangle, SitePoint, SiteProblem
from solvers.site.static import solve


def warm_up() -> None:
    # Once glibc has freed a block this large, it reuses smaller ones, which saves a solve their page faults.
    np.empty(30_000_000, np.uint8)
    loads = [Pressure(pressure=1e5)]
    foundations = [
        Foundation(shape=Rectangle(length=4, width=3), thickness=0.5, youngs_modulus=3e10, loads=loads),
        Foundation(shape=Rectangle(x=9, length=2, width=2), rigid=True, loads=loads),
        Foundation(
            shape=Circle(y=9, radius=3), thickness=0, loads=[Fill(height=1, unit_weight=2e4, side_slope=1)]
        ),
    ]
    ground = Ground(layers=[Layer(shear_modulus=1e7, poisson_ratio=0.3)])
    problem = SiteProblem(ground=ground, foundations=foundations, points=[SitePoint(0, 0, 1)], tolerance=0.1)
    solve(problem, ignore_progress)
