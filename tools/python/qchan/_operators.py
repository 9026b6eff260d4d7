"""Observables and pure states."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as arguments
from . import _core
from ._arguments import Matrix, count, real
from ._channel import Numbering, QubitOrder, Recipe, numbering_of, recipe_text
from ._feedback import Error

Terms = list[tuple[list[tuple[int, str]], complex]]


class Observable:
    """A Hermitian operator that keeps the form it was given in. `pauli_sum`, `ising` and others make one."""

    __slots__ = ("_native", "_numbering", "_recipe")

    def __init__(
        self, native: _core.Observable, recipe: Recipe | None = None, numbering: Numbering = None
    ) -> None:
        self._native = native
        self._recipe = recipe
        self._numbering = numbering

    def matrix(self) -> Matrix:
        """With qubit 0 as the leftmost factor."""
        return self._native.matrix()

    def _mirrored(self) -> Observable:
        terms, qubits = self._native.terms(), round(self._native.log2_dimension)
        if terms is None:
            return Observable(_core.observable_from_matrix(_core.reverse_qubits(self.matrix())))
        return _from_terms(
            [([(qubits - 1 - q, letter) for q, letter in factors], c) for factors, c in terms], qubits
        )

    def __reduce__(self) -> tuple[Any, ...]:
        terms = self._native.terms()
        if self._recipe is None and terms is not None:
            return _from_terms, (terms, round(self._native.log2_dimension), self._numbering)
        return self._recipe or (as_observable, (self.matrix(),))

    def __repr__(self) -> str:
        if self._recipe is not None:
            return f"<qchan.Observable {recipe_text(self._recipe)}>"
        terms, size = self._native.terms(), self._native.log2_dimension
        if terms is None:
            return f"<qchan.Observable of dimension {2**size:.0f}>"
        return f"<qchan.Observable of {len(terms)} terms on {size:.0f} qubits>"


class PureState:
    """A named state, which exists at any number of qubits. `ghz`, `w` and `basis` make one."""

    __slots__ = ("_native", "_recipe")

    def __init__(self, native: _core.PureState, recipe: Recipe) -> None:
        self._native = native
        self._recipe = recipe

    def vector(self) -> Matrix:
        return self._native.vector().ravel()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.vector(), dtype)

    def __reduce__(self) -> Recipe:
        return self._recipe

    def __repr__(self) -> str:
        return f"<qchan.PureState {recipe_text(self._recipe)}>"


def _from_terms(terms: Terms, qubits: int, numbering: Numbering = None) -> Observable:
    return Observable(_core.observable_from_terms(terms, qubits, False), None, numbering)


def _coefficient(label: object, value: object) -> complex:
    if not isinstance(value, numbers.Complex):
        arguments.refuse(f"the coefficient of {label}", "a number", value)
    return complex(value)


def _from_labels(
    pairs: list[tuple[Any, Any]], qubits: int, order: str, numbering: Numbering = None
) -> Observable:
    lengths = {len(arguments.text("a label", label)) for label, _ in pairs}
    if len(lengths) != 1 or not all(label and set(label.upper()) <= set("IXYZ") for label, _ in pairs):
        raise Error("there must be labels, all of one length and made of I, X, Y and Z")
    step = {"": 1, "left_first": 1, "right_first": -1}.get(order)
    if step is None:
        raise Error(f'qubit_order must be "left_first" or "right_first", not {order!r}')
    terms = [(list(enumerate(label.upper()[::step])), _coefficient(label, value)) for label, value in pairs]
    is_assumed = not order and numbering is None and max(lengths) > 1
    return Observable(_core.observable_from_terms(terms, qubits, is_assumed), None, numbering)


def pauli_sum(terms: Any, *, qubits: int | None = None, qubit_order: QubitOrder | None = None) -> Observable:
    """From an expression, a dict of labels, Qiskit's SparsePauliOp or Pauli, or OpenFermion's QubitOperator.

    A label's leftmost letter is qubit 0 unless `qubit_order` says otherwise.

    >>> qchan.pauli_sum("0.5 Z0 Z1 - 1.2 X0", qubits=3)
    <qchan.Observable of 2 terms on 3 qubits>
    """
    size = 0 if qubits is None else count("qubits", qubits)
    order = arguments.optional_text("qubit_order", qubit_order)
    if isinstance(terms, str):
        return Observable(_core.parse_pauli_sum(terms, size, order))
    if isinstance(terms, Mapping):
        return _from_labels(list(terms.items()), size, order)
    if _is_qiskit_pauli(terms):
        from qiskit.quantum_info import SparsePauliOp

        pairs = SparsePauliOp(terms).to_list()
        if order == "right_first":
            return _from_labels(pairs, size, order)
        width = max(size, terms.num_qubits)  # Qiskit's further qubits go on the left
        padded = [(label.rjust(width, "I"), value) for label, value in pairs]
        return _from_labels(padded, size, order, numbering_of(terms, 2**width))
    if _is_qubit_operator(terms):
        return _from_terms(
            [(list(factors), _coefficient(factors, c)) for factors, c in terms.terms.items()], size
        )
    arguments.refuse("terms", "an expression, a dict of labels, a SparsePauliOp or a QubitOperator", terms)


def _is_qiskit_pauli(value: object) -> bool:
    return arguments.library_of(value) == "qiskit" and type(value).__name__ in ("SparsePauliOp", "Pauli")


def _is_qubit_operator(value: object) -> bool:
    return arguments.library_of(value) == "openfermion" and getattr(value, "actions", None) == ("X", "Y", "Z")


def spectrum(values: ArrayLike, multiplicities: ArrayLike | None = None) -> Observable:
    """An operator of which only the eigenvalues are known."""
    levels = arguments.reals("values", values).copy()
    counts = None if multiplicities is None else arguments.reals("multiplicities", multiplicities).copy()
    return Observable(
        _core.spectrum(levels, np.empty(0) if counts is None else counts), (spectrum, (levels, counts))
    )


def ising(qubits: int, coupling: float = 1.0, field: float = 1.0, periodic: bool = False) -> Observable:
    """−coupling Σ ZZ − field Σ X."""
    native = _core.ising(
        count("qubits", qubits), real("coupling", coupling), real("field", field), bool(periodic)
    )
    return Observable(native, (ising, (qubits, coupling, field, periodic)))


def heisenberg(
    qubits: int, coupling: float = 1.0, anisotropy: float = 1.0, periodic: bool = False
) -> Observable:
    """coupling Σ (XX + YY + anisotropy ZZ)."""
    size = count("qubits", qubits)
    native = _core.heisenberg(
        size, real("coupling", coupling), real("anisotropy", anisotropy), bool(periodic)
    )
    return Observable(native, (heisenberg, (qubits, coupling, anisotropy, periodic)))


def observable_argument(name: str, value: Any, dim: int = 0) -> Observable:
    """A QubitOperator does not know its size, so it takes that of the channel, `dim`."""
    if isinstance(value, Observable):
        return value
    is_sum = isinstance(value, str | Mapping) or _is_qiskit_pauli(value) or _is_qubit_operator(value)
    matrix = None if is_sum else arguments.square(name, value)
    try:
        if matrix is not None:
            return Observable(_core.observable_from_matrix(matrix), None, numbering_of(value, len(matrix)))
        observable = pauli_sum(value)
        if (
            _is_qubit_operator(value)
            and dim.bit_count() == 1
            and dim.bit_length() - 1 > observable._native.log2_dimension
        ):
            return pauli_sum(value, qubits=dim.bit_length() - 1)
        return observable
    except Error as error:
        raise type(error)(f"{name}: {error}") from None


def as_observable(value: Any) -> Observable:
    """From a Hermitian matrix of any library, or whatever `pauli_sum` takes. It keeps its eigenvalues."""
    return observable_argument("value", value)


def ghz(qubits: int) -> PureState:
    """(|0…0⟩ + |1…1⟩)/√2."""
    return PureState(_core.ghz(count("qubits", qubits)), (ghz, (qubits,)))


def w(qubits: int) -> PureState:
    """The equal superposition of the basis states with a single 1."""
    return PureState(_core.w(count("qubits", qubits)), (w, (qubits,)))


def basis(bits: str) -> PureState:
    """From bits such as "0110", qubit 0 first."""
    return PureState(_core.basis(arguments.text("bits", bits)), (basis, (bits,)))


def target_argument(name: str, value: Any, *, mirrors_qiskit: bool = False) -> tuple[_core.PureState, bool]:
    """The state, and whether it was one of Qiskit's and so was mirrored."""
    if isinstance(value, PureState):
        return value._native, False
    amplitudes = arguments.column(name, value)
    is_mirrored = mirrors_qiskit and numbering_of(value, len(amplitudes)) is not None
    try:
        return _core.pure_state(_core.reverse_qubits(amplitudes) if is_mirrored else amplitudes), is_mirrored
    except Error as error:
        raise Error(f"{name}: {error}") from None
