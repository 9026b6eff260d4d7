"""Catalogs and archives."""

import sys
import threading
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as arguments
from . import _core
from ._arguments import PathLike, Reals
from ._feedback import Error
from ._results import State

_hdf5_lock = threading.RLock()  # HDF5 is for one thread at a time


def _column(kind: str, values: Reals, labels: list[str]) -> NDArray[Any]:
    is_null = np.isnan(values)
    if kind == "text" or (kind == "boolean" and is_null.any()):
        choices = np.array([*(labels if kind == "text" else [False, True]), None], dtype=object)
        return np.asarray(choices[np.where(is_null, -1, values).astype(int)])
    return (
        values if kind == "real" or is_null.any() else values.astype(bool if kind == "boolean" else np.int64)
    )


class Archive(Mapping[str, dict[str, NDArray[Any]]]):
    """Maps each analysis to a dict of its columns, which `pandas.DataFrame` takes as it is.

    No value is NaN among numbers, and None among texts and booleans.
    """

    def __init__(self, native: _core.Archive) -> None:
        self._native = native
        self._names = native.analyses()
        self.path: Path = native.path()
        self.title: str = native.title()
        self.catalog: str = native.catalog()

    def __getitem__(self, analysis: str) -> dict[str, NDArray[Any]]:
        if analysis not in self._names:
            raise KeyError(f"{self.path} has no analysis {analysis!r}: they are {', '.join(self._names)}")
        with _hdf5_lock:
            return {name: _column(*rest) for name, *rest in self._native.columns(analysis)}

    def __contains__(self, analysis: object) -> bool:
        return analysis in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def state(self, analysis: str, row: int) -> State:
        """What `save_states` stored for a row."""
        with _hdf5_lock:
            return self._native.state(arguments.text("analysis", analysis), arguments.count("row", row))

    def __del__(self) -> None:
        with _hdf5_lock:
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
) -> Archive:
    """Runs every analysis of a catalog into an archive, as `qchan run` does.

    >>> results = qchan.run("examples/tour.toml", output=folder / "tour.h5")
    >>> results["ghz_after_idling"]["fidelity"].round(3)
    array([0.995, 0.955, 0.671])
    """
    workers = 0 if threads is None else arguments.count("threads", threads)
    if workers >= 2**31:
        raise Error(f"threads = {workers} is out of range")
    paths = arguments.path("catalog", catalog), None if output is None else arguments.path("output", output)
    limits = arguments.memory(memory), None if work is None else arguments.real("work", work)
    with _hdf5_lock:
        return Archive(_core.run(*paths, workers, *limits, bool(force)))


def load(file: PathLike) -> Archive:
    """Opens an archive. Its columns are read on request."""
    with _hdf5_lock:
        return Archive(_core.load(arguments.path("file", file)))


def main() -> int:
    """The qchan command."""
    return _core.main([*sys.argv[1:]])
