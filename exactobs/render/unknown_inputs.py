"""What the terminal and LaTeX both work out from evidence about unknown inputs."""

from __future__ import annotations

from ..exact import Matrix
from ..model import Problem


def states_from_rest(problem: Problem, inputs: Matrix) -> list[Matrix]:
    """x_1, x_2, ... of x+ = A x + Bw w, for a row of `inputs` at each step."""
    assert problem.Bw is not None
    states = [Matrix.zeros(problem.n, 1)]
    for k in range(inputs.nrows):
        states.append(problem.A @ states[-1] + problem.Bw @ inputs.rows([k]).T)
    return states[1:]
