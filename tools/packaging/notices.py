"""notices.py FOLDER: adds to an unpacked wheel the notices of all that it bundles, from Debian's packages."""

import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

#: Headers and static libraries, which leave no file of their own in the wheel.
COMPILED_IN = ("libarmadillo-dev", "libcli11-dev", "nlohmann-json3-dev", "liblapacke-dev")


def query(*words: str) -> str:
    return subprocess.run(["dpkg-query", *words], capture_output=True, text=True, check=True).stdout


def owner_of(bundled: Path) -> str:
    original = re.sub(r"-[0-9a-f]{8}(?=\.)", "", bundled.name)  # auditwheel adds a hash
    return query("--search", f"*/{original}").partition(":")[0]


def main(wheel: Path) -> None:
    folder = next(wheel.glob("*.dist-info")) / "licenses" / "bundled"
    folder.mkdir(parents=True)
    index = ["This wheel holds unchanged code of these Debian packages. `apt-get source` gets each.\n"]
    for package in sorted({*COMPILED_IN, *map(owner_of, (wheel / "qchan.libs").iterdir())}):
        notice = Path(f"/usr/share/doc/{package}/copyright").read_text()
        (folder / f"{package}.txt").write_text(notice)
        index.append(query("--show", "--showformat", "${source:Package}=${source:Version}", package))
        for common in Path("/usr/share/common-licenses").iterdir():
            if f"common-licenses/{common.name}" in notice:
                (folder / f"{common.name}.txt").write_text(common.read_text())
    (folder / "README.txt").write_text("\n".join(dict.fromkeys(index)) + "\n")

    notices = [file for file in distribution("nanobind").files or [] if "LICENSE" in file.name]
    for number, file in enumerate(notices):
        (folder / f"nanobind-{number}.txt").write_text(file.read_text())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
