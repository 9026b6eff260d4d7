import hashlib
import os
import resource
import subprocess

import numpy as np
import pytest

CATALOG = """
title = "Köln"
channels.noise = { kind = "kraus", file = "kraus.npy" }
observables.h = { kind = "matrix", file = "h.npy" }

[analyses.energy]
kind = "ground_energy"
channel = "noise"
hamiltonian = "h"
purity = [0.1, 0.6]
save_states = true
"""


def complex_normal(rng, *shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


@pytest.fixture
def inputs(tmp_path):
    rng = np.random.default_rng(1)
    kraus = np.linalg.qr(complex_normal(rng, 8, 3))[0].reshape(2, 4, 3)
    hamiltonian = complex_normal(rng, 4, 4)
    hamiltonian += hamiltonian.conj().T
    np.save(tmp_path / "kraus.npy", kraus)
    np.save(tmp_path / "h.npy", hamiltonian)
    return kraus, hamiltonian


def test_a_complex_state_is_stored_the_right_way_round(run, inputs):
    kraus, hamiltonian = inputs
    with run(CATALOG) as archive:
        state = archive["states/energy/1"][()]
        energy = archive["results/energy/energy"][1]

    def energy_of(rho):
        return np.einsum("kab,bc,kdc,da", kraus, rho, kraus.conj(), hamiltonian).real

    assert state.dtype == np.complex128
    assert energy_of(state) == pytest.approx(energy, abs=1e-12)
    assert energy_of(state.T) > energy + 0.01


def test_the_archive_holds_its_inputs_and_typed_columns(run, inputs, tmp_path):
    with run(CATALOG) as archive:
        assert archive.attrs["format"] == "qchan-archive"
        assert archive.attrs["format_version"] == 1
        assert archive.attrs["complete"] == 1
        assert archive["catalog"].asstr()[()] == CATALOG
        content = (tmp_path / "h.npy").read_bytes()
        assert archive["inputs/h.npy/bytes"][()].tobytes() == content
        assert archive["inputs/h.npy"].attrs["sha256"] == hashlib.sha256(content).hexdigest()
        results = archive["results/energy"]
        assert list(results["status"].asstr()) == ["infeasible", "ok"]
        assert results["status"].attrs["type"] == "text"
        assert np.isnan(results["energy"][0])
        assert list(archive["states/energy"]) == ["1"]


@pytest.mark.parametrize("dtype", ["<c16", ">c16", "<c8"])
@pytest.mark.parametrize("order", ["C", "F"])
def test_npy_files_are_read_as_numpy_wrote_them(run, inputs, tmp_path, dtype, order):
    written = np.array(inputs[0], dtype=dtype, order=order)
    np.save(tmp_path / "kraus.npy", written)
    with run(CATALOG) as archive:
        assert np.array_equal(archive["channels/noise/kraus"][()], written)


def test_a_failed_write_leaves_no_file(inputs, tmp_path):
    (tmp_path / "catalog.toml").write_text(CATALOG)
    before = sorted(tmp_path.iterdir())
    done = subprocess.run(
        [os.environ["QCHAN"], "run", "catalog.toml"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
    )
    assert done.returncode == 1
    assert "cannot write" in done.stderr
    assert sorted(tmp_path.iterdir()) == before
