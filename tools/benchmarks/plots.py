"""The plots of docs/performance.md."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
from harness import ROOT
from matplotlib.figure import Figure

COLOURS = ("#0072b2", "#56b4e9", "#009e73", "#e69f00", "#cc79a7", "#d55e00")  # Okabe and Ito's


def save(figure: Any, name: str) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "qchan"}):
        figure.savefig(
            ROOT / "docs/images" / name, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )


def draw_scaling(sizes: Sequence[int], times: Mapping[str, Sequence[float]]) -> None:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for (name, seconds), colour, marker in zip(times.items(), COLOURS, "osD^vP", strict=True):
        axes.loglog(sizes, seconds, marker=marker, color=colour, label=name)
    axes.set(xlabel="n", ylabel="mean time to solution (s)")
    axes.set_xticks(sizes, list(map(str, sizes)))
    axes.minorticks_off()
    axes.grid(color="#e5e5e5")
    figure.legend(loc="outside right center", reverse=True, frameon=False)
    save(figure, "paper-experiment.svg")


def draw_speedups(rows: Sequence[tuple[str, float, float]]) -> None:
    """Each row is the work, the measured ratio and its target."""
    works, ratios, targets = zip(*reversed(rows), strict=True)
    figure = Figure(figsize=(9, 1.2 + 0.24 * len(rows)), layout="constrained")
    axes = figure.subplots()
    axes.barh(
        works, ratios, color=[COLOURS[0] if row[1] >= row[2] else COLOURS[-1] for row in reversed(rows)]
    )
    axes.plot(targets, works, "|", color="black", markersize=13, markeredgewidth=2, label="target")
    axes.set(xscale="log", xlim=0.7, ylim=(-0.7, len(rows) - 0.3), xlabel="times faster than the peer")
    axes.legend(loc="lower right", frameon=False)
    save(figure, "speedups.svg")
