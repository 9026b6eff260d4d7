"""When does knowing the purity improve a tomographic estimate? Prints the table of docs/tomography.md."""

import itertools
from functools import reduce

import numpy as np
import qchan
from numpy.typing import NDArray

QUBITS, SHOTS, TRIALS = 2, 100, 400
BASES = {
    "X": np.array([[1, 1], [1, -1]]) / 2**0.5,
    "Y": np.array([[1, 1], [1j, -1j]]) / 2**0.5,
    "Z": np.eye(2),
}


def measure(state: NDArray[np.complex128], rng: np.random.Generator) -> dict[str, dict[str, int]]:
    counts = {}
    for setting in itertools.product(BASES, repeat=QUBITS):
        basis = reduce(np.kron, (np.asarray(BASES[letter]) for letter in setting))
        chances = (basis.conj().T @ state @ basis).diagonal().real.clip(0)
        drawn = rng.multinomial(SHOTS, chances / chances.sum())
        counts["".join(setting)] = {f"{outcome:0{QUBITS}b}": count for outcome, count in enumerate(drawn)}
    return counts


def main() -> None:
    rng = np.random.default_rng(1)
    size = 2**QUBITS
    print("| true purity | no limit | at most t | exactly t | exactly t − 0.1 | exactly t + 0.1 |")
    print("| --- " * 6 + "|")
    for purity in (1.0, 0.9, 0.6, 0.35):
        share = ((size * purity - 1) / (size - 1)) ** 0.5
        wrong = [max(purity - 0.1, 1 / size), min(purity + 0.1, 1)]
        squares = np.zeros(5)
        for trial in range(TRIALS):
            state = share * qchan.random_state(size, 1, trial) + (1 - share) * np.eye(size) / size
            counts = measure(state, rng)
            limited = qchan.tomography(counts, purity=[1, purity]).state
            exact = qchan.tomography(counts, purity=[purity, *wrong], constraint="exact").state
            squares += np.linalg.norm(np.concatenate([limited, exact]) - state, axis=(1, 2)) ** 2 / TRIALS
        print(f"| {purity} | " + " | ".join(f"{error:.3f}" for error in np.sqrt(squares)) + " |")


if __name__ == "__main__":
    main()
