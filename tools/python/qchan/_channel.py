"""The Channel class, and other libraries' channels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _core
from ._arguments import Matrix
from ._feedback import ArgumentTypeError, Error

QubitOrder = Literal["left_first", "right_first"]
Convention = Literal["qchan", "qiskit", "qutip", "cirq", "toqito", "forest"]
Representation = Literal["choi", "choi_state", "superoperator", "ptm", "chi"]

#: Where qubit 0 is in a matrix whose qubits have numbers that the user knows them by.
Numbering = QubitOrder | None

#: A function and its arguments, which make the same object again. It is what gets pickled.
Recipe = tuple[Callable[..., Any], tuple[Any, ...]]


class ChannelOptions(TypedDict, total=False):
    """The keywords of every `Channel.from_…`, as in a catalog. `validate=False` admits any linear map."""

    dims: Sequence[int] | None
    qubit_order: QubitOrder
    convention: Convention
    tolerance: float
    validate: bool
    repair: bool


class Channel:
    """A linear map on matrices, N(ρ) = Σ K ρ K†. It is immutable, and keeps the structure it was built with.

    >>> noise = qchan.Channel.from_kraus([[[1, 0], [0, 0.8]], [[0, 0.6], [0, 0]]])
    >>> noise([[0, 0], [0, 1]]).real.round(2)
    array([[0.36, 0.  ],
           [0.  , 0.64]])
    >>> qchan.power(noise, 200)
    <qchan.Channel power(Channel(2 → 2), 200): 2^200 → 2^200>
    """

    __slots__ = ("_native", "_numbering", "_recipe")

    def __init__(
        self, native: _core.Channel, recipe: Recipe | None = None, numbering: Numbering = None
    ) -> None:
        if type(native) is not _core.Channel:
            raise ArgumentTypeError("make a Channel with Channel.from_kraus, from_choi, … or with as_channel")
        self._native = native
        self._recipe = recipe
        self._numbering = numbering

    @staticmethod
    def from_kraus(operators: Any, **options: Unpack[ChannelOptions]) -> Channel:
        """From operators of shape (d_out, d_in)."""
        return from_arrays("kraus", arguments.matrices("operators", operators), options)

    @staticmethod
    def from_choi(matrix: ArrayLike, **options: Unpack[ChannelOptions]) -> Channel:
        """From Σ |i⟩⟨j| ⊗ N(|i⟩⟨j|): input factor first, trace d_in."""
        return from_arrays("choi", [arguments.square("matrix", matrix)], options)

    @staticmethod
    def from_choi_state(matrix: ArrayLike, **options: Unpack[ChannelOptions]) -> Channel:
        """From the Choi matrix over d_in: trace 1."""
        return from_arrays("choi_state", [arguments.square("matrix", matrix)], options)

    @staticmethod
    def from_superoperator(matrix: ArrayLike, **options: Unpack[ChannelOptions]) -> Channel:
        """From Σ conj(K) ⊗ K, which acts on stacked columns."""
        return from_arrays("superoperator", [arguments.matrix("matrix", matrix)], options)

    @staticmethod
    def from_ptm(matrix: ArrayLike, **options: Unpack[ChannelOptions]) -> Channel:
        """From the Pauli transfer matrix Tr(P_a N(P_b))/d_in."""
        return from_arrays("ptm", [arguments.matrix("matrix", matrix)], options)

    @staticmethod
    def from_chi(matrix: ArrayLike, **options: Unpack[ChannelOptions]) -> Channel:
        """From χ in N(ρ) = Σ χ_ab P_a ρ P_b: trace 1."""
        return from_arrays("chi", [arguments.square("matrix", matrix)], options)

    @staticmethod
    def from_stinespring(isometry: ArrayLike, **options: Unpack[ChannelOptions]) -> Channel:
        """From Σ K_k ⊗ |k⟩: output factor first."""
        return from_arrays("stinespring", [arguments.matrix("isometry", isometry)], options)

    @property
    def dim_in(self) -> int:
        return self._native.dim_in

    @property
    def dim_out(self) -> int:
        return self._native.dim_out

    def __call__(self, matrix: Any) -> Matrix:
        """N(matrix). A vector stands for its projector."""
        array = arguments.density_matrix("matrix", matrix)
        common_numbering([self._numbering, numbering_of(matrix, len(array))])
        return self._native.apply(array)

    def dual(self) -> Channel:
        """N†, with Tr(N†(B) A) = Tr(B N(A))."""
        return Channel(self._native.dual(), (Channel.dual, (self,)), self._numbering)

    def kraus(self) -> Matrix:
        """Shape (r, d_out, d_in): those that it was built from, or else a minimal set."""
        return np.array(self._native.kraus())

    def minimal_kraus(self) -> Matrix:
        """As many as the Kraus rank, orthogonal and the strongest first."""
        return np.array(self._native.minimal_kraus())

    def choi(self, convention: Convention = "qchan") -> Matrix:
        """Σ |i⟩⟨j| ⊗ N(|i⟩⟨j|)."""
        return self._native.matrix("choi", arguments.text("convention", convention))

    def choi_state(self, convention: Convention = "qchan") -> Matrix:
        """The Choi matrix at trace 1."""
        return self._native.matrix("choi_state", arguments.text("convention", convention))

    def superoperator(self, convention: Convention = "qchan") -> Matrix:
        """Σ conj(K) ⊗ K."""
        return self._native.matrix("superoperator", arguments.text("convention", convention))

    def ptm(self, convention: Convention = "qchan") -> NDArray[Any]:
        """The Pauli transfer matrix: real, unless the map fails to preserve Hermiticity."""
        matrix = self._native.matrix("ptm", arguments.text("convention", convention))
        return matrix.real.copy() if abs(matrix.imag).max() <= 1e-14 * abs(matrix.real).max() else matrix

    def chi(self, convention: Convention = "qchan") -> Matrix:
        """χ in N(ρ) = Σ χ_ab P_a ρ P_b."""
        return self._native.matrix("chi", arguments.text("convention", convention))

    def stinespring(self) -> Matrix:
        """Σ K_k ⊗ |k⟩."""
        return self._native.stinespring()

    def cp_violation(self) -> float:
        """How far the Choi state is from Hermitian and positive."""
        return self._native.cp_violation()

    def tp_violation(self) -> float:
        """The most by which the trace of a state changes."""
        return self._native.tp_violation()

    def is_cp(self, tolerance: float = 1e-6) -> bool:
        return self.cp_violation() <= arguments.real("tolerance", tolerance)

    def is_tp(self, tolerance: float = 1e-6) -> bool:
        return self.tp_violation() <= arguments.real("tolerance", tolerance)

    def to_qiskit(self) -> Any:
        """As a `qiskit.quantum_info.Choi` with the same matrix.

        Noise that was placed by qubit number keeps its numbers instead, and so is mirrored.
        """
        from qiskit.quantum_info import Choi

        sizes = (self.dim_in, self.dim_out)
        mirrors = self._numbering == "left_first"
        channel = (
            Channel.from_choi(self.choi(), dims=sizes, qubit_order="right_first", validate=False)
            if mirrors
            else self
        )
        return Choi(channel.choi(), input_dims=_factors(self.dim_in), output_dims=_factors(self.dim_out))

    def to_qutip(self) -> Any:
        """As a QuTiP superoperator with the same matrix."""
        from qutip import Qobj

        sizes = [[list(_factors(dim))] * 2 for dim in (self.dim_out, self.dim_in)]
        return Qobj(self.superoperator(), dims=sizes, superrep="super")

    def __reduce__(self) -> tuple[Any, ...]:
        if self._recipe is not None:
            return self._recipe
        kind = "choi" if self._native.known_kraus_count is None else "kraus"
        arrays = [self.choi()] if kind == "choi" else self._native.kraus()
        options = {
            "dims": (self.dim_in, self.dim_out),
            "tolerance": self._native.tolerance,
            "validate": False,
        }
        return from_arrays, (kind, arrays, options, self._numbering)

    def _name(self) -> str:
        if self._recipe is None:
            return f"Channel({dimension_text(self.dim_in)} → {dimension_text(self.dim_out)})"
        return recipe_text(self._recipe)

    def __repr__(self) -> str:
        name = "from arrays" if self._recipe is None else self._name()
        return f"<qchan.Channel {name}: {dimension_text(self.dim_in)} → {dimension_text(self.dim_out)}>"


def _factors(dim: int) -> tuple[int, ...]:
    return (2,) * (dim.bit_length() - 1) if dim > 1 and dim.bit_count() == 1 else (dim,)


def dimension_text(dim: int) -> str:
    return str(dim) if dim < 10**6 else f"2^{dim.bit_length() - 1}" + ("" if dim.bit_count() == 1 else "+")


def recipe_text(recipe: Recipe) -> str:
    def shown(value: object) -> str:
        if isinstance(value, Channel):
            return (
                value._name() if value._recipe is None or Channel not in map(type, value._recipe[1]) else "…"
            )
        return repr(value) if isinstance(value, int | float | str) and len(repr(value)) < 40 else "…"

    function, values = recipe
    return (
        f"{function.__name__.lstrip('_')}({', '.join([*map(shown, values[:6])] + ['…'] * (len(values) > 6))})"
    )


def from_arrays(
    kind: str, arrays: list[Matrix], options: ChannelOptions, numbering: Numbering = None
) -> Channel:
    if unknown := options.keys() - ChannelOptions.__annotations__.keys():
        raise ArgumentTypeError(
            f"there is no keyword {min(unknown)}: they are {', '.join(ChannelOptions.__annotations__)}"
        )
    native = _core.from_arrays(
        kind,
        arrays,
        arguments.dims(options.get("dims")),
        arguments.text("qubit_order", options.get("qubit_order", "left_first")),
        arguments.text("convention", options.get("convention", "qchan")),
        arguments.real("tolerance", options.get("tolerance", 1e-6)),
        bool(options.get("validate", True)),
        bool(options.get("repair", False)),
    )
    return Channel(native, None, numbering)


def numbering_of(value: object, dim: int) -> Numbering:
    """Qiskit numbers the qubits of its matrices from the right."""
    return (
        "right_first"
        if dim > 2 and dim.bit_count() == 1 and arguments.library_of(value) == "qiskit"
        else None
    )


def common_numbering(numberings: Iterable[Numbering]) -> Numbering:
    found = set(numberings) - {None}
    if len(found) > 1:
        raise Error(
            "Qiskit has qubit 0 rightmost, and noise placed by qubit number has it leftmost, "
            "so together they would be mirror images: "
            "place a Qiskit channel with qchan.local, or pass a state's reverse_qargs().data"
        )
    return found.pop() if found else None


def _from_qiskit(value: Any, options: ChannelOptions) -> Channel:
    from qiskit.quantum_info import Choi, Kraus, Operator, SuperOp

    if hasattr(value, "to_quantumchannel"):
        value = value.to_quantumchannel()
    elif hasattr(value, "to_instruction") and not hasattr(value, "dim"):  # a circuit, which may hold noise
        value = SuperOp(value)
    is_map = hasattr(value, "is_cptp")
    value = value if is_map else Kraus(Operator(value))
    sizes = [int(dim) for dim in value.dim]
    numbering = numbering_of(value, max(sizes))
    if isinstance(value, Kraus) and isinstance(value.data, list):
        return from_arrays("kraus", arguments.matrices("the channel", value.data), options, numbering)
    return from_arrays(
        "choi", [arguments.square("the channel", Choi(value).data)], {**options, "dims": sizes}, numbering
    )


def _from_qutip(value: Any, options: ChannelOptions) -> Channel:
    from qutip import to_super

    if value.issuper:
        return Channel.from_superoperator(to_super(value).full(), **options)
    return Channel.from_kraus([value], **options)


def _from_cirq(value: Any, options: ChannelOptions) -> Channel:
    from cirq import kraus

    return Channel.from_kraus(kraus(value), **options)


def channel_argument(name: str, value: Any, *, validate: bool = True) -> Channel:
    if isinstance(value, Channel):
        return value
    options: ChannelOptions = {"validate": validate}
    convert = {"qiskit": _from_qiskit, "qutip": _from_qutip, "cirq": _from_cirq}.get(
        arguments.library_of(value)
    )
    if convert is None:
        if not isinstance(value, list | tuple | np.ndarray):
            arguments.refuse(name, "a channel or a list of Kraus operators", value)
        if arguments.is_one_matrix(name, value):
            raise Error(f"{name} is one matrix, in an unknown representation: use Channel.from_… or unitary")
        arrays = arguments.matrices(name, value)
    try:
        return from_arrays("kraus", arrays, options) if convert is None else convert(value, options)
    except Exception as error:  # each library has its own
        raise Error(f"{name}: {error}") from error


def as_channel(value: Any, *, validate: bool = True) -> Channel:
    """From a list of Kraus operators, or a channel, gate or operator of Qiskit, Aer, QuTiP or Cirq.

    The matrices stay as they are. Every function that takes a channel does this by itself.
    """
    return channel_argument("value", value, validate=validate)


def convert(
    matrix: ArrayLike,
    source: Representation,
    target: Representation,
    *,
    dims: Sequence[int] | None = None,
    source_convention: Convention = "qchan",
    target_convention: Convention = "qchan",
) -> Matrix:
    """The same linear map in another representation, without checking that it is a channel.

    >>> qchan.convert(np.diag([1, 1, -1, -1]), "ptm", "chi").real.diagonal() + 0
    array([0., 1., 0., 0.])
    """
    return _core.convert(
        arguments.matrix("matrix", matrix),
        arguments.text("source", source),
        arguments.text("source_convention", source_convention),
        arguments.text("target", target),
        arguments.text("target_convention", target_convention),
        arguments.dims(dims),
    )
