"""Conversions, the diamond distance and repair, against Qiskit, QuTiP, toqito and CVXPY."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import cvxpy
import numpy as np
import qchan
import qutip
from harness import Result, duration, require_agreement, speedup, timed
from qiskit import quantum_info as qi
from toqito.channel_metrics import diamond_distance
from toqito.channel_ops import choi_to_kraus, kraus_to_choi


def qutip_choi(choi: Any) -> Any:
    qubits = [2] * (len(choi).bit_length() // 2)
    return qutip.Qobj(choi, dims=[[qubits, qubits]] * 2, superrep="choi")


def noisy_pair(qubits: int, rank: int) -> tuple[qchan.Channel, qchan.Channel]:
    first, second = (qchan.random(2**qubits, rank, seed) for seed in (1, 2))
    return first, qchan.mix([first, second], [0.9, 0.1])


def diamond(_: Path) -> Iterator[Result]:
    for qubits in (2, 3):
        first, second = (channel.choi() for channel in noisy_pair(qubits, 4**qubits))
        channels = qchan.Channel.from_choi(first), qchan.Channel.from_choi(second)
        ours, found = timed(partial(qchan.diamond_distance, *channels), 9)
        peers: dict[str, Callable[[], float]] = {"Qiskit": partial(qi.diamond_norm, qi.Choi(first - second))}
        if qubits == 2:  # on three, these take minutes
            peers["QuTiP"] = partial(qutip.dnorm, qutip_choi(first), qutip_choi(second))
            peers["toqito"] = partial(diamond_distance, first, second)
        times = []
        for name, peer in peers.items():
            seconds, value = timed(peer, 3 if qubits == 2 else 1)
            require_agreement(found.value, value, 5e-3)  # their default tolerances are loose
            times.append((seconds, name))
        yield speedup(f"diamond distance, {qubits} qubits", ours, *min(times), 100)
    for qubits, rank in ((4, 256), (5, 16), (5, 1024)):
        seconds, found = timed(partial(qchan.diamond_distance, *noisy_pair(qubits, rank)))
        measured = f"{duration(seconds)}; bounds {(found.upper - found.lower) / found.value:.0e} apart"
        yield Result(f"the same, {qubits} qubits, Kraus rank {rank}", measured, "10⁻⁶", found.status == "ok")


def conversion_routes(qubits: int) -> Iterator[tuple[str, Callable[[], Any], dict[str, Callable[[], Any]]]]:
    """Each library starts from its own object, or from an array in its own order."""
    channel = qchan.random(2**qubits, 4, 1)
    kraus, choi = list(channel.kraus()), channel.choi()
    forms: dict[Any, Any] = {"choi": qi.Choi, "superoperator": qi.SuperOp, "ptm": qi.PTM, "chi": qi.Chi}
    to_qutip = {"choi": qutip.to_choi, "superoperator": qutip.to_super, "chi": qutip.to_chi}
    for source in forms:
        theirs = forms[source](qi.Kraus(kraus))
        for target in forms.keys() - {source}:
            peers: dict[str, Callable[[], Any]] = {"Qiskit": partial(forms[target], theirs)}
            if source in to_qutip and target in to_qutip:
                peers["QuTiP"] = partial(to_qutip[target], to_qutip[source](qutip_choi(choi)))
            yield (
                f"{source} → {target}",
                partial(qchan.convert, qchan.convert(choi, "choi", source), source, target),
                peers,
            )
        peers = {"Qiskit": partial(forms[source], qi.Kraus(kraus))}
        if source == "choi":
            peers["QuTiP"] = partial(qutip.kraus_to_choi, [qutip.Qobj(operator) for operator in kraus])
            peers["toqito"] = partial(kraus_to_choi, kraus)
        yield f"Kraus → {source}", getattr(channel, source), peers
    peers = {
        "Qiskit": partial(qi.Kraus, qi.Choi(choi)),
        "QuTiP": partial(qutip.to_kraus, qutip_choi(choi)),
        "toqito": partial(choi_to_kraus, choi),
    }
    yield "choi → Kraus", qchan.Channel.from_choi(choi).kraus, peers
    yield "Kraus → Stinespring", channel.stinespring, {"Qiskit": partial(qi.Stinespring, qi.Kraus(kraus))}


def settled_time(work: Callable[[], Any], repeats: int) -> float:
    """Each library's idle threads spin for a while, in the way of the other's."""
    time.sleep(0.15)
    seconds, _ = timed(work)
    return seconds if seconds > 0.05 else timed(work, repeats)[0]


def conversions(_: Path) -> Iterator[Result]:
    for qubits in range(1, 6):
        repeats = 101 if qubits < 5 else 15
        ratios = {
            name: min(settled_time(peer, repeats) for peer in peers.values()) / settled_time(ours, repeats)
            for name, ours, peers in conversion_routes(qubits)
        }
        slowest = min(ratios, key=ratios.__getitem__)
        behind = sum(ratio < 1 for ratio in ratios.values())
        measured = f"{ratios[slowest]:.1f}× ({slowest}) to {max(ratios.values()):.0f}×"
        note = f"; behind in {behind}" if behind else ""
        yield Result(
            f"{len(ratios)} conversions, {qubits} qubit{'s' * (qubits > 1)}",
            measured + note,
            "1×",
            not behind,
        )


def cvxpy_repair(measured: Any, dim: int) -> Any:
    choi = cvxpy.Variable(measured.shape, hermitian=True)
    constraints = [choi >> 0, cvxpy.partial_trace(choi, (dim, dim), axis=1) == np.eye(dim)]
    cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(choi - measured)), constraints).solve(
        solver="SCS", eps=1e-9
    )
    return choi.value


def alternating_projections(measured: Any, dim: int) -> Any:
    """With Dykstra's correction, without which the limit is not the nearest channel."""
    choi, correction, error = measured, 0, math.inf
    while error > 1e-10:
        levels, vectors = np.linalg.eigh(choi + correction)
        positive = (vectors * levels.clip(0)) @ vectors.conj().T
        correction = choi + correction - positive
        excess = np.einsum("iaja", positive.reshape(dim, dim, dim, dim)) - np.eye(dim)
        choi, error = positive - np.kron(excess, np.eye(dim)) / dim, float(np.linalg.norm(excess))
    return choi


def repair(_: Path) -> Iterator[Result]:
    noise = np.random.default_rng(4).normal(size=(64, 64, 2)) @ [0.01, 0.01j]
    measured = qchan.random(8, 2, 1).choi() + noise + noise.conj().T
    ours, found = timed(partial(qchan.nearest_channel, qchan.Channel.from_choi(measured, validate=False)), 9)
    for name, peer, target in (
        ("CVXPY", cvxpy_repair, 20),
        ("alternating projections", alternating_projections, 1),
    ):
        seconds, nearest = timed(partial(peer, measured, 8))
        require_agreement(1 + np.abs(nearest - found.channel.choi()).max(), 1, 1e-7)
        yield speedup(f"nearest channel, 3 qubits, against {name}", ours, seconds, name, target)
