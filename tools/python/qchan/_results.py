"""What the analyses return. For a list of limits every field is an array, with an entry for each."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arguments import Matrix, Reals
from ._channel import Channel

#: One value for one limit, and an array for a list of them. `Any` spares callers a check of which it is.
Number = float | Any
Text = str | Any
Flag = bool | None | Any

#: (m, e) for m · 2^e, which a float may not have the range for.
Scaled = tuple[float, int]


@dataclass(slots=True, eq=False)
class VectorState:
    """background · I + Σ weights[i] |v⟩⟨v|, over the columns v of `vectors`."""

    vectors: Matrix
    weights: Reals
    background: float


@dataclass(slots=True, eq=False)
class StateFactor:
    """Σ values[i] |v⟩⟨v| on reference ⊗ input, `copies` times."""

    values: Reals
    vectors: Matrix
    copies: int
    reference_dim: int


@dataclass(slots=True, eq=False)
class ProductState:
    """background · I + scale · (A − threshold)₊ for the factors' product A, all references first."""

    factors: list[StateFactor]
    scale: Scaled
    threshold: Scaled
    background: Scaled


#: A density matrix up to dimension 4096, a factored form above, and None unless it was asked for.
State = Matrix | VectorState | ProductState | None | Any


class Result:
    __slots__ = ()

    def __repr__(self) -> str:
        def shown(value: object) -> str:
            if isinstance(value, VectorState | ProductState):
                return f"<{type(value).__name__}>"
            if isinstance(value, np.ndarray):
                is_short = value.ndim == 1 and value.dtype != object and value.size <= 6
                return (
                    np.array2string(value, precision=9, separator=", ")
                    if is_short
                    else f"<array {value.shape}>"
                )
            return f"{value:.9g}" if isinstance(value, float) else repr(value)

        values = ((field.name, getattr(self, field.name)) for field in fields(self))  # type: ignore[arg-type]
        return (
            f"{type(self).__name__}({', '.join(f'{name}={shown(v)}' for name, v in values if v is not None)})"
        )


@dataclass(slots=True, eq=False, repr=False)
class Overlap(Result):
    """`threshold` is the certificate: `overlap_bound` at it meets the value."""

    value: Number
    lower: Number
    upper: Number
    status: Text
    threshold: Number
    weights: Reals | None | Any


@dataclass(slots=True, eq=False, repr=False)
class Optimum(Result):
    """`value` is attained by some state, and the true optimum is from `lower` to `upper`.

    `status` is "ok", "bounded" where those stayed apart, or "unreachable".
    `purity` and `entropy` are the limit.
    """

    value: Number
    lower: Number
    upper: Number
    status: Text
    method: Text
    purity: Number
    entropy: Number
    state: State


@dataclass(slots=True, eq=False, repr=False)
class Fidelity(Optimum):
    log2_fidelity: Number

    @property
    def fidelity(self) -> Number:
        return self.value


@dataclass(slots=True, eq=False, repr=False)
class EntanglementPassing(Fidelity):
    white_noise_fidelity: Number


@dataclass(slots=True, eq=False, repr=False)
class GroundEnergy(Optimum):
    noiseless_energy: Number

    @property
    def energy(self) -> Number:
        return self.value


@dataclass(slots=True, eq=False, repr=False)
class Expectation(Result):
    minimum: Number
    maximum: Number
    minimum_lower: Number
    minimum_upper: Number
    maximum_lower: Number
    maximum_upper: Number
    status: Text
    method: Text
    purity: Number
    entropy: Number
    minimum_state: State
    maximum_state: State


@dataclass(slots=True, eq=False, repr=False)
class Multiplicativity(Result):
    """A product is NaN, and its comparison None, where the purity is infeasible for a factor."""

    joint: Number
    lower: Number
    upper: Number
    product_same: Number
    product_root: Number
    product_best: Number
    strict_same: Flag
    strict_root: Flag
    strict_best: Flag
    log2_joint: Number
    log2_product_same: Number
    log2_product_root: Number
    log2_product_best: Number
    status: Text
    method: Text
    purity: Number
    entropy: Number
    state: State


@dataclass(slots=True, eq=False, repr=False)
class DiamondNorm(Result):
    """`input` has the amplitudes of the best input on reference ⊗ input, if it was asked for."""

    value: float
    lower: float
    upper: float
    status: str
    method: str
    input: Matrix | None


@dataclass(slots=True, eq=False, repr=False)
class Distance(Result):
    diamond: float
    lower: float
    upper: float
    choi_trace_distance: float
    choi_fidelity: float
    status: str
    method: str
    input: Matrix | None


@dataclass(slots=True, eq=False, repr=False)
class Properties(Result):
    """What has no meaning for the map is None."""

    dim_in: int
    dim_out: int
    is_cp: bool
    is_tp: bool
    is_unital: bool
    is_unitary: bool
    is_extremal: bool | None
    is_ppt: bool | None
    kraus_rank: int | None
    choi_purity: float | None
    process_fidelity: float | None
    average_fidelity: float | None
    unitarity: float | None
    coherent_information: float | None
    output_purity_lower: float | None
    output_purity_upper: float | None
    method: str


@dataclass(slots=True, eq=False, repr=False)
class Repair(Result):
    """The Choi matrix moved by `distance` in the Frobenius norm. No channel is nearer than `lower`."""

    channel: Channel
    distance: float
    lower: float
    status: str


@dataclass(slots=True, eq=False, repr=False)
class Tomography(Result):
    """The estimate and the columns of a catalog's `tomography`. What was not asked for is NaN."""

    state: Matrix
    state_purity: Number
    distance: Number
    linear_min_eigenvalue: Number
    fidelity: Number
    fidelity_error: Number
    state_purity_error: Number
    fit: Number
    measured_purity: Number
    measured_purity_error: Number
    status: Text
    method: Text
    purity: Number


R = TypeVar("R", bound=Result)


def _stacked(name: str, values: tuple[Any, ...]) -> NDArray[Any] | None:
    if all(value is None for value in values) and not name.startswith("strict"):
        return None
    if len({(type(value), getattr(value, "shape", None)) for value in values}) == 1:
        return np.array(values)
    return np.fromiter(values, object, len(values))


def gather(kind: type[R], rows: list[Any], is_one: bool) -> R:
    if is_one:
        return kind(*rows[0])
    names = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    return kind(*map(_stacked, names, zip(*rows, strict=True)))
