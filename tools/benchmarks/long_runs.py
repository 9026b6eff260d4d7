"""What checkpoints, threads, ranks and length cost a whole run."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from harness import QCHAN, ROOT, Result, duration, probe, run_catalog, speedup, timed

# Rows take from a microsecond to a second, and the longest come last.
UNEVEN = """
[channels]
damping = { kind = "amplitude_damping", gamma = { from = 0, to = 0.9, points = 500_000 } }
small = { kind = "random", dim = 8, rank = 64, seed = { from = 1, to = 6000, points = 6000 } }
large = { kind = "random", dim = [12, 20], rank = 100, seed = { from = 1, to = 200, points = 200 } }
clean = { kind = "identity", dim = 8 }
noisy = { kind = "random", dim = 8, rank = [2, 64], seed = { from = 1, to = 80, points = 80 } }
[observables]
chain = { kind = "ising", qubits = [10, 14, 18], field = { from = 0.6, to = 1.4, points = 9 } }
[analyses]
link = { kind = "entanglement_passing", channel = ["damping", "small", "large"], purity = [0.3, 0.6] }
gap = { kind = "distance", first = "noisy", second = "clean" }
energy = { kind = "ground_energy", hamiltonian = "chain" }
"""


def sweep_of(rows: int) -> str:
    return f"""
    channels.damping = {{ kind = "amplitude_damping", gamma = {{ from = 0, to = 0.9, points = {rows} }} }}
    analyses.link = {{ kind = "entanglement_passing", channel = "damping", purity = 0.6 }}
    """


def seconds_for_all(commands: Sequence[Sequence[object]]) -> float:
    start = time.perf_counter()
    for process in [subprocess.Popen(list(map(str, words))) for words in commands]:
        if process.wait() != 0:
            raise RuntimeError(f"{process.args!r} failed")
    return time.perf_counter() - start


def throughput(folder: Path) -> Iterator[Result]:
    (folder / "uneven.toml").write_text(UNEVEN)

    def run(name: str, threads: int) -> list[object]:
        flags = ["--force", "--quiet", "--format", "none", "--threads", threads]
        return [QCHAN, "run", folder / "uneven.toml", "-o", folder / name, *flags]

    shared_memory = ["--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
    mpirun = ["mpirun", "--allow-run-as-root", "--oversubscribe", *shared_memory, "-n", 2]
    ways = {"two threads": run("a.h5", 2), "two ranks": [*mpirun, *run("a.h5", 1)]}
    shares: dict[str, list[float]] = {way: [] for way in ways}
    for _ in range(3):
        apart = seconds_for_all([run("a.h5", 1), run("b.h5", 1)]) / 2
        for way, words in ways.items():
            shares[way].append(apart / seconds_for_all([words]))
    for way in ways:
        share = statistics.median(shares[way])
        work = f"{way} on an uneven catalog, against two independent runs"
        yield Result(work, f"{share:.0%} of the throughput", "90%", share >= 0.9)


def checkpoints(folder: Path) -> Iterator[Result]:
    for name, catalog in (("the uneven catalog", UNEVEN), ("10⁶ of the quickest rows", sweep_of(10**6))):
        (folder / "study.toml").write_text(catalog)
        share = probe("checkpoints", folder / "study.toml", folder / "out.h5")["share"]
        yield Result(f"checkpoints, on {name}", f"{share:.1%} of the run", "5%", share < 0.05)


def length(folder: Path) -> Iterator[Result]:
    short = statistics.median(
        run_catalog(folder, sweep_of(10**6), "--format", "none").seconds for _ in range(3)
    )
    long = run_catalog(folder, sweep_of(10**7), "--format", "none")
    ratio = long.seconds / short
    yield Result("10⁷ rows, against 10⁶", f"{ratio:.1f}× ({duration(long.seconds)})", "about 10×", ratio < 12)
    yield Result("10⁷ rows, memory", f"{long.peak_bytes / 1e6:.0f} MB", "500 MB", long.peak_bytes < 500e6)


def short_run(folder: Path) -> Iterator[Result]:
    tour = [
        QCHAN,
        "run",
        ROOT / "examples/tour.toml",
        "-o",
        folder / "out.h5",
        "--force",
        "-q",
        "--format=none",
    ]
    ours, _ = timed(lambda: seconds_for_all([tour]), 21)
    start, _ = timed(lambda: subprocess.run([QCHAN, "--version"], capture_output=True), 21)
    theirs, _ = timed(lambda: seconds_for_all([[sys.executable, "-c", "import qiskit.quantum_info"]]), 5)
    yield speedup(
        f"the whole tour, of which {duration(start)} is start-up", ours, theirs, "importing Qiskit", 1
    )
