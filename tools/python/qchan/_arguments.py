"""From what users pass to the exact types of the native module. Every refusal names the argument."""

import numbers
import operator
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._feedback import ArgumentTypeError, Error

Matrix = NDArray[np.complex128]
Reals = NDArray[np.float64]
PathLike = str | os.PathLike[str]


def refuse(name: str, wanted: str, value: object) -> NoReturn:
    raise ArgumentTypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def library_of(value: object) -> str:
    """Which library defined the object or a class that it derives from, without importing any."""
    for cls in type(value).__mro__:
        package = cls.__module__.partition(".")[0].removesuffix("_aer")
        if package in ("qiskit", "qutip", "cirq", "openfermion"):
            return package
    return ""


def real(name: str, value: object) -> float:
    if type(value) is float:
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, numbers.Real):
        refuse(name, "a real number", value)
    try:
        return float(value)
    except OverflowError:
        raise Error(f"{name} is too large for a float") from None


def count(name: str, value: Any) -> int:
    try:
        whole = operator.index(value)
    except TypeError:
        refuse(name, "a whole number", value)
    if not 0 <= whole < 2**64:
        raise Error(f"{name} is out of range: it must be from 0 to 2^64 − 1")
    return whole


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        refuse(name, "a string", value)
    return value


def path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike):
        refuse(name, "a path", value)
    return Path(value)


def file_content(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise Error(f"cannot read {file}: {error.strerror}") from None


def items(name: str, value: object) -> list[Any]:
    if (
        not isinstance(value, Iterable)
        or isinstance(value, str | bytes | Mapping)
        or getattr(value, "ndim", 1) == 0
    ):
        refuse(name, "a list", value)
    if isinstance(value, np.ndarray) and value.size == 0:
        raise Error(f"{name} is empty")
    return list(value)


def counts(name: str, value: object) -> list[int]:
    return [count(f"an entry of {name}", item) for item in items(name, value)]


def seconds(name: str, value: object) -> float:
    """A number as it is, or a duration such as "20 us"."""
    try:
        return _core.parse_duration(value) if isinstance(value, str) else real(name, value)
    except Error as error:
        raise type(error)(f"{name}: {error}" if isinstance(value, str) else str(error)) from None


def memory(value: object) -> float | None:
    if value is None:
        return None
    return _core.parse_size(value) if isinstance(value, str) else real("memory", value)


def _dense(value: Any) -> Any:
    """The matrix of another library's object, unchanged."""
    library = library_of(value)
    if library == "qutip":
        return value.full()
    if library == "qiskit":
        return value.to_matrix() if hasattr(value, "to_matrix") else getattr(value, "data", value)
    return value.toarray() if hasattr(value, "toarray") else value


def _numeric(name: str, value: object) -> NDArray[Any]:
    try:
        array = np.asarray(value if type(value) is np.ndarray else _dense(value))
        if array.dtype.kind == "O" and all(isinstance(entry, numbers.Number) for entry in array.flat):
            array = array.astype(complex)
    except (ValueError, TypeError, OverflowError) as error:
        raise Error(f"{name} is not a regular array of numbers: {error}") from None
    if array.dtype.kind not in "biufc":
        refuse(name, "an array of numbers", value)
    if array.size == 0:
        raise Error(f"{name} is empty")
    if np.ma.is_masked(value):
        raise Error(f"{name} has masked entries")
    return array


def reals(name: str, value: object) -> Reals:
    """A contiguous float64 list is not copied."""
    array = _numeric(name, value)
    if array.ndim != 1:
        raise Error(f"{name} must be a list of numbers, but has shape {array.shape}")
    if array.dtype.kind == "c":
        if array.imag.any():
            raise Error(f"{name} must be real, but has an imaginary part")
        array = array.real
    return np.require(array, np.float64, ["C", "A"])


def one_or_many(name: str, value: object) -> tuple[list[float], bool]:
    """The numbers, and whether there was just one, outside any list."""
    if type(value) is float:
        return [value], True
    if isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) != 0:
        return reals(name, value).tolist(), False
    return [real(name, value)], True


def _finite(name: str, array: NDArray[Any]) -> Matrix:
    converted: Matrix = np.asfortranarray(array, np.complex128)
    converted = converted if converted.flags.aligned else converted.copy(order="F")
    if not _core.is_finite(converted.reshape(-1, 1, order="F")):
        where = tuple(map(int, np.argwhere(~np.isfinite(converted))[0]))
        raise Error(f"entry {where} of {name} is not finite")
    return converted


def matrix(name: str, value: object) -> Matrix:
    array = _numeric(name, value)
    if array.ndim != 2:
        raise Error(f"{name} must be a matrix, but has shape {array.shape}")
    return _finite(name, array)


def square(name: str, value: object) -> Matrix:
    array = matrix(name, value)
    if array.shape[0] != array.shape[1]:
        raise Error(f"{name} must be square, but has shape {array.shape}")
    return array


def _is_vector(array: NDArray[Any]) -> bool:
    return array.ndim == 1 or (array.ndim == 2 and 1 in array.shape)


def column(name: str, value: object) -> Matrix:
    array = _numeric(name, value)
    if not _is_vector(array):
        raise Error(f"{name} must be a vector, but has shape {array.shape}")
    return _finite(name, (array.conj() if getattr(value, "isbra", False) else array).reshape(-1, 1))


def density_matrix(name: str, value: object) -> Matrix:
    """A vector stands for its projector."""
    array = _numeric(name, value)
    if _is_vector(array) and array.shape != (1, 1):
        ket = column(name, value)
        return np.asfortranarray(ket @ ket.conj().T)
    return square(name, array)


def is_one_matrix(name: str, value: object) -> bool:
    listed = items(name, _dense(value))
    if not listed:
        raise Error(f"{name} is empty")
    return _numeric(f"{name}[0]", listed[0]).ndim < 2


def matrices(name: str, value: object) -> list[Matrix]:
    """From a list of matrices, an array of shape (r, rows, columns), or one matrix."""
    value = _dense(value)
    listed = items(name, value)
    if is_one_matrix(name, listed):
        return [matrix(name, listed)]
    return [matrix(f"{name}[{i}]", item) for i, item in enumerate(listed)]


def dims(value: object) -> list[int] | None:
    if value is None:
        return None
    pair = counts("dims", value)
    if len(pair) != 2:
        raise Error(f"dims must be (d_in, d_out), but has {len(pair)} entries")
    return pair


def optional_text(name: str, value: object) -> str:
    """None becomes the empty text."""
    return "" if value is None else text(name, value)
