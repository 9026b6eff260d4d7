"""Catalogs and archives."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _core
from ._arguments import PathLike, Reals
from ._feedback import Error
from ._files import hdf5_lock
from ._results import State


def _column(kind: str, values: Reals, labels: list[str]) -> NDArray[Any]:
    is_null = np.isnan(values)
    if kind == "text" or (kind == "boolean" and is_null.any()):
        choices = np.array([*(labels if kind == "text" else [False, True]), None], dtype=object)
        return np.asarray(choices[np.where(is_null, -1, values).astype(int)])
    return (
        values if kind == "real" or is_null.any() else values.astype(bool if kind == "boolean" else np.int64)
    )


def _optional_path(name: str, path: PathLike | None) -> Path | None:
    return None if path is None else Path(arguments.path(name, path))


@dataclass(frozen=True)
class ColumnInfo:
    """What a column holds. The unit is empty for a pure number."""

    meaning: str
    unit: str


@dataclass(frozen=True)
class AnalysisCost:
    """How many rows an analysis has, and about how many bytes the largest needs."""

    name: str
    kind: str
    rows: int
    memory: float


class Archive(Mapping[str, dict[str, NDArray[Any]]]):
    """Maps each analysis to a dict of its columns, which `pandas.DataFrame` takes as it is.

    No value is NaN among numbers, and None among texts and booleans. A shard, or a run that is not
    finished, has only some of the rows.
    """

    def __init__(self, native: _core.Archive) -> None:
        self._native = native
        self._names = native.analyses()
        self.path: Path = native.path()
        self.title: str = native.title()
        self.catalog: str = native.catalog()
        self.qchan_version: str = native.qchan_version()
        self.date: str = native.date()
        self.is_finished: bool = native.is_finished()
        self.shard: tuple[int, int] = native.shard()

    def __getitem__(self, analysis: str) -> dict[str, NDArray[Any]]:
        if analysis not in self._names:
            raise KeyError(f"{self.path} has no analysis {analysis!r}: they are {', '.join(self._names)}")
        with hdf5_lock:
            return {name: _column(*rest) for name, *rest in self._native.columns(analysis)}

    def __contains__(self, analysis: object) -> bool:
        return analysis in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def columns(self, analysis: str) -> dict[str, ColumnInfo]:
        """The meaning and the unit of each column."""
        with hdf5_lock:
            meanings = self._native.meanings(arguments.text("analysis", analysis))
        return {name: ColumnInfo(*rest) for name, *rest in meanings}

    def state_rows(self, analysis: str) -> list[int]:
        """The rows that have a stored state."""
        with hdf5_lock:
            return self._native.state_rows(arguments.text("analysis", analysis))

    def state(self, analysis: str, row: int) -> State:
        """What `save_states` stored for a row."""
        with hdf5_lock:
            return self._native.state(arguments.text("analysis", analysis), arguments.count("row", row))

    def __del__(self) -> None:
        with hdf5_lock:
            self.__dict__.pop("_native", None)

    def __repr__(self) -> str:
        return f"<qchan.Archive {self.path}: {', '.join(self._names)}>"


def run(
    catalog: PathLike,
    output: PathLike | None = None,
    *,
    threads: int | None = None,
    memory: float | str | None = None,
    work: float | None = None,
    force: bool = False,
    shard: tuple[int, int] = (0, 1),
) -> Archive:
    """Runs every analysis of a catalog into an archive, as `qchan run` does.

    Called again after an interruption, it goes on from the finished rows. `shard=(i, n)` solves only share
    i of n, counted from 0.

    >>> results = qchan.run("examples/tour.toml", output=folder / "tour.h5")
    >>> results["ghz_after_idling"]["fidelity"].round(3)
    array([0.995, 0.955, 0.671])
    """
    workers = 0 if threads is None else arguments.count("threads", threads)
    if workers >= 2**31:
        raise Error(f"threads = {workers} is out of range")
    paths = arguments.path("catalog", catalog), _optional_path("output", output)
    limits = arguments.memory(memory), None if work is None else arguments.real("work", work)
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        arguments.refuse("shard", "a pair such as (0, 4)", shard)
    share = arguments.count("shard", shard[0]), arguments.count("shard", shard[1])
    with hdf5_lock:
        return Archive(_core.run(*paths, workers, *limits, bool(force), share))


def check(catalog: PathLike, *, memory: float | str | None = None) -> list[AnalysisCost]:
    """Reads and validates everything as `run` does, and solves nothing.

    >>> [cost.rows for cost in qchan.check("examples/paper_figures.toml")]
    [61, 61, 61]
    """
    with hdf5_lock:
        costs = _core.check(arguments.path("catalog", catalog), arguments.memory(memory))
    return [AnalysisCost(*cost) for cost in costs]


def merge(shards: Iterable[PathLike], output: PathLike, *, force: bool = False) -> Archive:
    """Joins the archives of all shards of a study. Missing, repeated and foreign ones are named in an error.

    >>> parts = [qchan.run("examples/tour.toml", folder / f"{i}.h5", shard=(i, 2)).path for i in range(2)]
    >>> len(qchan.merge(parts, folder / "whole.h5")["energy_after_idling"]["energy"])
    6
    """
    if isinstance(shards, str | Path):
        arguments.refuse("shards", "a list of files", shards)
    paths = [arguments.path("shards", shard) for shard in shards]
    with hdf5_lock:
        return Archive(_core.merge(paths, arguments.path("output", output), bool(force)))


def report(
    archive: Archive | PathLike,
    output: PathLike | None = None,
    *,
    svg: PathLike | None = None,
    force: bool = False,
) -> Path:
    """Writes one HTML page of plots and tables, and each plot into the folder `svg` if one is given.

    >>> results = qchan.run("examples/paper_figures.toml", folder / "paper.h5")
    >>> qchan.report(results, folder / "paper.html").name
    'paper.html'
    """
    opened = archive if isinstance(archive, Archive) else load(archive)
    paths = _optional_path("output", output), _optional_path("svg", svg)
    with hdf5_lock:
        return _core.report(opened._native, *paths, bool(force))


def load(file: PathLike) -> Archive:
    """Opens an archive. Its columns are read on request."""
    with hdf5_lock:
        return Archive(_core.load(arguments.path("file", file)))


def main() -> int:
    """The qchan command."""
    return _core.main([*sys.argv[1:]])
