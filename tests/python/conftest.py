import os
import subprocess

import h5py
import pytest


@pytest.fixture
def run(tmp_path):
    """Runs the text of a catalog, and opens the archive with h5py."""

    def run_catalog(text):
        (tmp_path / "catalog.toml").write_text(text)
        words = [os.environ["QCHAN"], "run", "catalog.toml", "-o", "out.h5", "--force", "--format", "none"]
        subprocess.run(words, cwd=tmp_path, check=True)
        return h5py.File(tmp_path / "out.h5")

    return run_catalog
