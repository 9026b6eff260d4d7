"""A study gives the same results however its text files were saved."""

import re

import numpy as np
import pytest
import qchan

CATALOG = """
[channels.gate]
kind = "device"
file = "l'étalonnage 1.csv"
qubits = "each"
gate = "ecr"

[observables.h]
kind = "matrix"
file = "matrix.csv"

[observables.terms]
kind = "pauli"
file = "terms.csv"
qubit_order = "left_first"

[analyses.range]
kind = "expectation"
channel = "gate"
observable = ["h", "terms"]
purity = { from = 0.5, to = 1, points = 2, scale = "log" }
save_states = false

[analyses.state]
kind = "tomography"
file = "counts.csv"
"""
TABLES = {
    "l'étalonnage 1.csv": [
        ["Qubit", "T1 (µs)", "T2 (µs)", "ECR error", "Gate time (ns)"],
        ["", "120.5", "80.25", "0_1:0.01", "0_1:533.3"],
        ["1", "90", "110.5", "1_2:0.02", "1_2:660"],
        ["2", "70.5", "30", "", ""],
    ],
    "matrix.csv": [
        ["1.5", "0.5-0.25j", "0", "2j"],
        ["0.5+0.25j", "-1", "1e-1", "0"],
        ["0", "1e-1", "0.75", "-3"],
        ["-2j", "0", "-3", "0"],
    ],
    "terms.csv": [["XY", "0.5"], ["ZI", "-1.25"], ["IY", "3e-1"]],
    "counts.csv": [["setting", "count"], ["H", "70.5"], ["V", "30"], ["D", "61"], ["R", "42.25"]],
}


def joined(separator, cell=lambda text: text):
    return lambda rows: "".join(separator.join(map(cell, row)) + "\n" for row in rows)


CSV = joined(",")
TABLE_WAYS = {
    "tabs": joined("\t"),
    "stray spaces": joined(",", lambda text: f" {text}  "),
    "quotes": joined(",", lambda text: f'"{text}"'),
    "decimal commas": joined(";", lambda text: text.replace(".", ",")),
    "quoted decimal commas": joined(",", lambda text: '"{}"'.format(text.replace(".", ","))),
    "a Unicode minus": joined(",", lambda text: text.replace("-", "−")),
    "i for j": joined(",", lambda text: re.sub(r"(?<=\d)j", "i", text)),
    "capitals": joined(",", str.upper),
    "small letters": joined(",", str.lower),
    "a title": lambda rows: "Results of 3 May,,\n,,\n" + CSV(rows),
}
TEXT_WAYS = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "big-endian UTF-16": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: text.replace("\n", "\n \n").encode(),
    "comments": lambda text: ("# 1, 2; 3\n" + text.replace("\n", " # ZZ 4\n")).encode(),
}
CATALOG_WAYS = {
    "capitals": re.sub(
        r'^\w+|(?<=\[)[a-z]+|"(?!\S*(csv| 1))\w+"|false|points', lambda m: m[0].upper(), CATALOG, flags=re.M
    ),
    "stray spaces": re.sub(r'"([^"\n,]+)"', r'" \1 "', CATALOG),
    "curly quotes": re.sub(r'"([^"\n,]+)"', r"“\1”", CATALOG),
}


@pytest.fixture
def results(tmp_path):
    def results_of(table=CSV, encode=str.encode, catalog=CATALOG):
        for name, rows in TABLES.items():
            (tmp_path / name).write_bytes(encode(table(rows)))
        (tmp_path / "study.toml").write_bytes(encode(catalog))
        return dict(qchan.run(tmp_path / "study.toml", tmp_path / "out.h5", force=True))

    return results_of


@pytest.mark.parametrize(
    "way",
    [
        pytest.param({part: change}, id=f"{part}: {name}")
        for part, ways in {"table": TABLE_WAYS, "encode": TEXT_WAYS, "catalog": CATALOG_WAYS}.items()
        for name, change in ways.items()
    ],
)
def test_the_result_is_that_of_the_clean_files(results, way):
    np.testing.assert_equal(results(**way), results())


def test_inspect_tells_each_file_for_what_it_is(results, tmp_path, command):
    results()
    kinds = [qchan.inspect(tmp_path / name)[0].kind for name in [*TABLES, "study.toml", "out.h5"]]
    assert kinds == ["device", "array", "pauli", "counts", "catalog", "archive"]
    assert qchan.inspect(tmp_path / "counts.csv")[0].facts["counts in all"] == "203.75"
    assert "30 to 110 µs" in command("inspect", "l'étalonnage 1.csv").stdout

    np.savez(
        tmp_path / "maps.npz",
        chi=qchan.amplitude_damping(0.3).chi(),
        noisy=1.01 * qchan.random(2, 3, 1).ptm(),
    )
    exact, noisy = (finding.facts["a channel"] for finding in qchan.inspect(tmp_path / "maps.npz"))
    assert exact == "yes, as chi (dimension 2 to 2)"
    assert noisy.startswith("nearly, as ptm: it is off by 0.01,")
    (tmp_path / "notes.txt").write_text("nothing of use")
    assert "as array" in command.refusal("inspect", "notes.txt")
