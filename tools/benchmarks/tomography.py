"""Tomography, against Qiskit Experiments."""

import itertools
import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import qchan
from harness import Result, duration, require_agreement, run_catalog, speedup, timed
from qiskit_experiments.library.tomography.basis import PauliMeasurementBasis
from qiskit_experiments.library.tomography.fitters import linear_inversion, postprocess_fitter

SHOTS = 4000


def draw_counts(qubits: int) -> Any:
    """Of a noisy product state. Rows are settings in the order X, Y, Z, with qubit 0 the leading digit."""
    rng = np.random.default_rng(qubits)
    chances = np.ones((1, 1))
    for direction in rng.normal(size=(qubits, 3)):
        bloch = 0.95 * direction / np.linalg.norm(direction)
        chances = np.kron(chances, np.column_stack([1 + bloch, 1 - bloch]) / 2)
    return rng.multinomial(SHOTS, chances)


def write_counts(file: Path, counts: Any, qubits: int) -> None:
    outcomes = [f"{outcome:0{qubits}b}" for outcome in range(2**qubits)]
    settings = map("".join, itertools.product("XYZ", repeat=qubits))
    rows = (dict(zip(outcomes, row, strict=True)) for row in counts.tolist())
    file.write_text(json.dumps(dict(zip(settings, rows, strict=True))))


def qiskit_estimate(counts: Any, qubits: int) -> Any:
    """Its bases are in the order Z, X, Y, and its qubit 0 is the last digit."""
    settings = np.array(list(itertools.product((1, 2, 0), repeat=qubits)))[:, ::-1]
    unprepared = np.zeros((len(counts), 0), int)
    fitted = linear_inversion(
        counts[None],
        np.full(len(counts), SHOTS),
        settings,
        unprepared,
        measurement_basis=PauliMeasurementBasis(),
    )
    return postprocess_fitter(*fitted, make_positive=True, trace=1)[0][0].data


def from_counts(folder: Path) -> Iterator[Result]:
    file = folder / "counts.json"
    for qubits in (5, 6):
        counts = draw_counts(qubits)
        write_counts(file, counts, qubits)
        ours, found = timed(partial(qchan.tomography, file), 9)
        theirs, state = timed(partial(qiskit_estimate, counts, qubits))
        require_agreement(1 + np.abs(state - found.state).max(), 1)
        yield speedup(
            f"tomography, {qubits} qubits, qchan reading its file", ours, theirs, "Qiskit Experiments", 100
        )

    runs = []
    for qubits in (7, 8):
        write_counts(file, draw_counts(qubits), qubits)
        runs.append(run_catalog(folder, 'analyses.state = { kind = "tomography", file = "counts.json" }'))
    peak, growth = runs[1].peak_bytes, runs[1].seconds / runs[0].seconds
    yield Result(
        "the same, 8 qubits, memory",
        f"{peak / 1e6:.0f} MB, in {duration(runs[1].seconds)}",
        "500 MB",
        peak < 500e6,
    )
    yield Result(
        "the same, time for 6 times the counts", f"{growth:.1f}× that of 7 qubits", "6×", growth <= 6
    )
