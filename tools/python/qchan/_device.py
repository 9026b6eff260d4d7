"""The noise of calibrated devices."""

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, overload

from . import _arguments as arguments
from . import _core
from ._channel import Channel
from ._feedback import Error


def _content_of(calibration: Any) -> bytes:
    if isinstance(calibration, str | os.PathLike):
        return arguments.file_content(arguments.path("calibration", calibration))
    properties = (
        calibration.properties() if callable(getattr(calibration, "properties", None)) else calibration
    )
    properties = properties.to_dict() if hasattr(properties, "to_dict") else properties
    if not isinstance(properties, Mapping):
        arguments.refuse("calibration", "a path, a backend, its properties or a dict of them", calibration)
    return json.dumps(dict(properties), default=str).encode()


def _noise(parsed: _core.Device, content: bytes, qubits: list[int], idle: float | None, gate: str) -> Channel:
    native = (
        _core.gate_noise(parsed, gate, qubits) if idle is None else _core.idle_noise(parsed, qubits, idle)
    )
    return Channel(
        native, (_device, (content, qubits, idle, gate)), "left_first" if len(qubits) > 1 else None
    )


def _device(content: bytes, qubits: list[int], idle: float | None, gate: str) -> Channel:
    return _noise(_core.parse_device(content), content, qubits, idle, gate)


@overload
def device(
    calibration: Any, qubits: Literal["each"], *, idle: float | str | None = None, gate: str | None = None
) -> dict[tuple[int, ...], Channel]: ...
@overload
def device(
    calibration: Any, qubits: Sequence[int] | str, *, idle: float | str | None = None, gate: str | None = None
) -> Channel: ...
def device(
    calibration: Any, qubits: Sequence[int] | str, *, idle: float | str | None = None, gate: str | None = None
) -> Channel | dict[tuple[int, ...], Channel]:
    """The noise of waiting for `idle` (seconds, or a duration such as "20 us"), or that of a `gate`.

    `calibration` is a file, or a Qiskit backend or its properties. `qubits` is a list, the first leftmost;
    "all"; or "each", for a dict with a channel for each qubit or each of the gate's pairs.

    >>> qchan.device("examples/manila.json", "each", gate="cx").keys()
    dict_keys([(0, 1), (1, 2), (2, 3), (4, 3)])
    """
    if (idle is None) == (gate is None):
        raise Error("give one of idle and gate")
    time = None if idle is None else arguments.seconds("idle", idle)
    name = "" if gate is None else arguments.text("gate", gate)
    content = _content_of(calibration)
    try:
        parsed = _core.parse_device(content)
    except Error as error:
        raise Error(f"calibration: {error}") from None
    if not isinstance(qubits, str):
        return _noise(parsed, content, arguments.counts("qubits", qubits), time, name)
    if qubits not in ("all", "each"):
        raise Error(f'qubits must be a list, "all" or "each", not {qubits!r}')
    sites = _core.usable_sites(parsed, name) if time is None else [[q] for q in _core.usable_qubits(parsed)]
    if qubits == "each":
        return {tuple(site): _noise(parsed, content, site, time, name) for site in sites}
    if len(sites[0]) != 1:
        raise Error(f'qubits="all" needs a one-qubit gate, but {name} acts on {len(sites[0])}: use "each"')
    return _noise(parsed, content, [site[0] for site in sites], time, name)
