"""The timing experiment of Siddhu and Smolin, with Clarabel and a sort in NumPy added."""

import math
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import clarabel
import numpy as np
import picos
import plots
from harness import Result, duration, probe, require_agreement, speedup
from numpy.typing import NDArray
from scipy import sparse

SIZES = (125, 250, 500, 1000, 2000, 4000, 8000)
DRAWS = 50
PATIENCE = 20  # seconds of one peer at one size, after which it gets no further draws

Vector = NDArray[np.float64]


def by_sorting(q: Vector, purity: float) -> float:
    """The support is the first top set that meets the purity at the next level, found from running sums."""
    levels = np.sort(q)[::-1]
    below = levels - levels[0]
    sums, squares = np.cumsum(below), np.cumsum(below * below)
    low, high = 1, len(q)
    while low < high:
        count = (low + high) // 2
        excess = sums[count - 1] - count * below[count]
        excess_squares = squares[count - 1] - below[count] * (sums[count - 1] + excess)
        low, high = (low, count) if excess_squares <= purity * excess**2 else (count + 1, high)
    mean = sums[low - 1] / low
    return float(levels[0] + mean + math.sqrt((purity - 1 / low) * (squares[low - 1] - low * mean**2)))


def by_cvxopt(q: Vector, purity: float) -> float:
    p = picos.RealVariable("p", len(q), lower=0)
    problem = picos.Problem()
    problem.set_objective("max", picos.Constant(q) | p)
    problem.add_list_of_constraints([picos.sum(p) == 1, abs(p) <= math.sqrt(purity)])
    problem.solve(solver="cvxopt", primals=None)
    return float(problem.value)


def by_clarabel(q: Vector, purity: float) -> float:
    """Called directly, with no modelling layer in between."""
    size = len(q)
    minus_p = -sparse.identity(size)
    rows = sparse.vstack([np.ones((1, size)), minus_p, sparse.csc_matrix((1, size)), minus_p], format="csc")
    bounds = np.zeros(2 * size + 2)
    bounds[[0, size + 1]] = 1, math.sqrt(purity)
    cones = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(size), clarabel.SecondOrderConeT(size + 1)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    solver = clarabel.DefaultSolver(sparse.csc_matrix((size, size)), -q, rows, bounds, cones, settings)
    return -float(solver.solve().obj_val)


PEERS: dict[str, Callable[[Vector, float], float]] = {
    "NumPy sort": by_sorting,
    "Clarabel": by_clarabel,
    "CVXOPT through PICOS": by_cvxopt,
}


def times_at(size: int, folder: Path) -> Iterator[tuple[str, float, int]]:
    """Each method's name, mean time and number of draws. Every q is solved once, so no branch is learnt."""
    rng = np.random.default_rng(size)
    rows, purities = rng.normal(size=(DRAWS, size)), float(size) ** -rng.uniform(size=DRAWS)
    values = list(map(by_sorting, rows, purities))
    np.save(folder / "rows.npy", np.column_stack([purities, rows]))
    ours = probe("methods_on_rows", folder / "rows.npy")
    for method in ("exact", "dual", "recursive"):
        require_agreement(ours[f"{method} value"], statistics.mean(values))
        yield f"qchan, {method}", ours[f"{method} seconds"], DRAWS
    for name, peer in PEERS.items():
        times: list[float] = []
        while len(times) < DRAWS and sum(times) < PATIENCE:
            draw = len(times)
            q, start = rows[draw].copy(), time.perf_counter()
            value = peer(q, float(purities[draw]))
            times.append(time.perf_counter() - start)
            require_agreement(1 + values[draw], 1 + value, 1e-5)
        yield name, statistics.mean(times), len(times)


def experiment(folder: Path) -> Iterator[Result]:
    times: dict[str, list[float]] = {}
    last_draws = {}
    for size in SIZES:
        for name, seconds, draws in times_at(size, folder):
            times.setdefault(name, []).append(seconds)
            last_draws[name] = draws
    plots.draw_scaling(SIZES, times)
    for name, seconds_by_size in times.items():
        exponent = np.polyfit(np.log(SIZES[-4:]), np.log(seconds_by_size[-4:]), 1)[0]
        measured = f"{duration(seconds_by_size[-1])} over {last_draws[name]} draws; grows as n^{exponent:.1f}"
        yield Result(f"{name}, n = {SIZES[-1]}", measured.replace(" 1 draws", " 1 draw"), "", True)
    for name, target in (("CVXOPT through PICOS", 1e6), ("Clarabel", 1), ("NumPy sort", 10)):
        yield speedup(
            f"the exact method, against {name}", times["qchan, exact"][-1], times[name][-1], name, target
        )
