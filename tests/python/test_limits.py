"""Past a limit, the refusal comes before any large allocation."""

import os
import resource
import struct
import zipfile

import h5py
import numpy as np
import pytest

ARRAY = 'observables.h = { kind = "matrix", file = "input" }\n'
TERMS = 'observables.h = { kind = "pauli", file = "input" }\n'
RANGE = 'analyses.range = { kind = "expectation", observable = "h" }\n'
LINK = 'analyses.link = { kind = "entanglement_passing", channel = "last" }\n'


def npy_header(stream, shape):
    np.lib.format.write_array_header_1_0(stream, {"descr": "<f8", "fortran_order": False, "shape": shape})


def huge_npy(path):
    with path.open("wb") as stream:
        npy_header(stream, (10**6, 10**6))


def zip_of_terabytes(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        with archive.open("a.npy", "w") as member:
            npy_header(member, (2,))
        archive.filelist[0].file_size = 2**42


def huge_hdf5(path):
    with h5py.File(path, "w") as opened:
        opened.create_dataset("h", (10**6, 10**6), float, chunks=(10, 10))[0, 0] = 1


def huge_mat(path):
    flags, shape = struct.pack("<4I", 6, 8, 6, 0), struct.pack("<4I", 5, 8, 10**6, 10**6)
    variable = flags + shape + struct.pack("<2H4s2I", 1, 1, b"h", 9, 0)
    path.write_bytes(b"MATLAB 5.0".ljust(124) + b"\0\1IM" + struct.pack("<2I", 14, len(variable)) + variable)


def huge_file(path):
    path.touch()
    os.truncate(path, 2**33)


def doubling(kind):
    steps = [f'channels.c{i + 1} = {{ kind = "{kind}", of = ["c{i}", "c{i}"] }}\n' for i in range(60)]
    return 'channels.c0 = { kind = "bit_flip", p = 0.1 }\n' + "".join(steps).replace("s.c60", "s.last") + LINK


def text(*parts):
    return lambda path: path.write_text("".join(piece * count for piece, count in parts))


CASES = {
    "npy": (ARRAY + RANGE, huge_npy),
    "zip": (ARRAY + RANGE, zip_of_terabytes),
    "HDF5": (ARRAY + RANGE, huge_hdf5),
    "mat": (ARRAY + RANGE, huge_mat),
    "file size": (ARRAY + RANGE, huge_file),
    "entries in text": (ARRAY + RANGE, text(("1 ", 2**26 + 1))),
    "values in JSON": (ARRAY + RANGE, text(('{"h":[', 1), ("1,", 2**26), ("1]}", 1))),
    "nested lists": (ARRAY + RANGE, text(("[", 10**6))),
    "nested JSON": (TERMS + RANGE, text(('{"a":', 10**6))),
    "terms": (TERMS + RANGE, text(("1 Z\n", 20_000_001))),
    "a long label": (TERMS + RANGE, text(("1 ", 1), ("Z", 10**7))),
    "a far qubit": (TERMS + RANGE, text(("1 Z4000000000", 1))),
    "a device's qubits": (
        'channels.last = { kind = "device", file = "input", qubits = [0], idle = "1 us" }\n' + LINK,
        text(("Qubit,T1 (us),T2 (us)\n99999999999,1,1", 1)),
    ),
    "qubits of counts": (
        'analyses.state = { kind = "tomography", file = "input" }',
        text(("X", 30), (",", 1), ("0", 30), (",5", 1)),
    ),
    "nested keys": ("a." * 10**6 + "a = 1", None),
    "nested values": ("a = " + "[" * 10**6, None),
    "catalog size": ("#" * 2**24 + "\n" + LINK, None),
    "doubled products": (doubling("tensor"), None),
    "doubled sequences": (doubling("sequence"), None),
    "dimension": ('channels.last = { kind = "random", dim = 1e6, rank = 1000, seed = 1 }\n' + LINK, None),
    "rows": ('channels.last = { kind = "bit_flip", p = { from = 0, to = 1, points = 1e12 } }\n' + LINK, None),
}


def confine():
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (5, 5))


@pytest.mark.parametrize("case", CASES)
def test_a_refusal_needs_little_memory(command, tmp_path, case):
    catalog, write_input = CASES[case]
    (tmp_path / "study.toml").write_text(catalog)
    if write_input:
        write_input(tmp_path / "input")
    # OpenBLAS reserves address space for each thread.
    message = command.refusal(
        "run", "study.toml", preexec_fn=confine, env=os.environ | {"OMP_NUM_THREADS": "2"}
    )
    assert "limit" in message or "exceeded maximum" in message
    (tmp_path / "input").unlink(missing_ok=True)
