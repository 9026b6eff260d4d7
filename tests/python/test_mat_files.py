import numpy as np
import pytest
import qchan
import scipy.io
import scipy.sparse


def catalog(key=""):
    return f"""
    channels.noise = {{ kind = "kraus", file = "noise.mat" {key} }}
    analyses.facts = {{ kind = "properties", channel = "noise" }}"""


@pytest.fixture
def kraus():
    rng = np.random.default_rng(1)
    return rng.normal(size=(2, 4, 3)) + 1j * rng.normal(size=(2, 4, 3))


@pytest.mark.parametrize("compress", [False, True])
def test_variables_are_read_as_scipy_wrote_them(run, tmp_path, kraus, compress):
    cells = np.empty(2, dtype=object)
    cells[0], cells[1] = kraus
    whole = np.arange(6, dtype=np.int16).reshape(2, 3)
    variables = {
        "stack": kraus,
        "cells": cells,
        "run": {"one": whole},
        "sparse": scipy.sparse.csc_matrix(kraus[0]),
    }
    scipy.io.savemat(tmp_path / "noise.mat", variables, do_compression=compress)
    for key, expected in {"stack": kraus, "cells": kraus, "run/one": [whole], "sparse": kraus[:1]}.items():
        with run(catalog(f', key = "{key}"')) as archive:
            assert np.array_equal(archive["channels/noise/kraus"][()], expected)


def test_several_variables_or_a_cut_file_are_refused(tmp_path, kraus):
    scipy.io.savemat(tmp_path / "noise.mat", {"first": kraus, "second": kraus})
    with pytest.raises(qchan.Error, match="first, second"):
        qchan.read_array(tmp_path / "noise.mat")

    (tmp_path / "noise.mat").write_bytes((tmp_path / "noise.mat").read_bytes()[:-16])
    with pytest.raises(qchan.Error, match="cut short"):
        qchan.read_array(tmp_path / "noise.mat", key="second")
