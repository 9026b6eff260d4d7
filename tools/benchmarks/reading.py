"""Reading large text files: against the usual readers, and against a tenth of the size."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import openfermion
from harness import Result, probe, require_agreement, speedup, timed


def first_read(what: str, file: Path) -> dict[str, float]:
    """The median of five processes, as a second read would find the heap that the first left behind."""
    return sorted((probe(what, file) for _ in range(5)), key=lambda figures: figures["seconds"])[2]


def growth(what: str, small: dict[str, float], large: dict[str, float]) -> Result:
    time, memory = large["seconds"] / small["seconds"], large["bytes"] / small["bytes"]
    measured = f"{time:.1f}× the time, {memory:.1f}× the memory ({large['bytes'] / 1e6:.0f} MB)"
    return Result(f"{what}, against a tenth as much", measured, "about 10×", max(time, memory) < 13)


def pauli_terms(folder: Path) -> Iterator[Result]:
    rng = np.random.default_rng(3)
    qubits = np.cumsum(rng.integers(1, 12, size=(10**6, 6)), axis=1).tolist()
    letters = rng.choice(list("XYZ"), size=(10**6, 6)).tolist()
    lines = [
        f"{complex(value)} [{' '.join(map('{}{}'.format, *term))}]"
        for value, *term in zip(rng.normal(size=10**6), letters, qubits, strict=True)
    ]
    for name, count in (("small", 10**5), ("large", 10**6)):
        (folder / f"{name}.data").write_text("QubitOperator:\n" + " +\n".join(lines[:count]))
    small, large = (first_read("read_terms", folder / f"{name}.data") for name in ("small", "large"))
    seconds, operator = timed(partial(openfermion.load_operator, "large", str(folder), plain_text=True))
    require_agreement(large["sum"], sum(operator.terms.values()).real, 1e-7)
    yield speedup("reading 10⁶ Pauli terms", large["seconds"], seconds, "OpenFermion", 1)
    yield growth("10⁶ Pauli terms", small, large)


def text_matrix(folder: Path) -> Iterator[Result]:
    matrix = np.random.default_rng(4).normal(size=(2000, 1960))
    np.savetxt(folder / "large.txt", matrix)
    np.savetxt(folder / "small.txt", matrix[:200])
    small, large = (first_read("read_matrix", folder / f"{name}.txt") for name in ("small", "large"))
    seconds, loaded = timed(partial(np.loadtxt, folder / "large.txt"), 3)
    require_agreement(large["sum"], loaded.sum())
    yield speedup("reading a text matrix of 100 MB", large["seconds"], seconds, "numpy.loadtxt", 1)
    yield growth("100 MB of text", small, large)
