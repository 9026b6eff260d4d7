"""Prints the table of docs/performance.md. Exits with 1 if a target is missed."""

import argparse
import sys
import tempfile
from pathlib import Path

import long_runs
import passing
import reading
import scale
import solver
import tomography
import toolkit

COMPARISONS = {
    comparison.__name__: comparison
    for comparison in (
        solver.reads,
        solver.paper_size,
        passing.low_rank,
        passing.sweep,
        passing.from_python,
        scale.ising,
        scale.molecules,
        scale.nitrogen,
        scale.whole_device,
        toolkit.diamond,
        toolkit.conversions,
        toolkit.repair,
        tomography.from_counts,
        long_runs.checkpoints,
        long_runs.throughput,
        long_runs.length,
        reading.pauli_terms,
        reading.text_matrix,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(COMPARISONS)}; by default all")
    names = parser.parse_args().names or list(COMPARISONS)
    if unknown := set(names) - set(COMPARISONS):
        parser.error(f"there is no comparison {', '.join(sorted(unknown))}")

    print("| work | measured | target |\n| --- | --- | --- |")
    missed = False
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for result in COMPARISONS[name](Path(folder)):
                verdict = "" if result.is_met else ": missed"
                print(f"| {result.work} | {result.measured} | {result.target}{verdict} |", flush=True)
                missed = missed or not result.is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
