"""pack SYSTEM COMMANDS OUT: packs one system's built commands as an archive and as a wheel."""

import hashlib
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from .licences import PROJECT, packages, third_party_licences

NAME = "mvn-toolchain"
CHECKSUMS = "SHA256SUMS"
INCLUDED = (
    "These commands include the Rust standard library (MIT or Apache-2.0), the crates below\n"
    "and, on Linux, the GNU C Library (LGPL-2.1-or-later); scripts/dist in this project's\n"
    "source links them with any other copy of it.\n"
)


def wheel_platforms(system: str, processor: str) -> list[str]:
    """Name the systems on which pip may install the wheel."""
    if system == "windows":
        return ["win_amd64"]
    if system == "macos":
        return [f"macosx_11_0_{processor}"]
    # A static program needs no C library. The second name is for a pip older than 20.3.
    return [f"{kind}_{processor}" for kind in ("manylinux_2_17", "manylinux2014", "musllinux_1_1")]


def copy_tracked(names: list[str], destination: Path) -> None:
    """Copy files and folders of the project, less whatever was built in them."""
    listed = subprocess.check_output(["git", "ls-files", "-z", *names], cwd=PROJECT, text=True)
    for name in filter(None, listed.split("\0")):
        (destination / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(PROJECT / name, destination / name)


def make_archive(commands: Path, licences: str, stem: Path, kind: str) -> None:
    """Pack the commands, the manual and the samples, in one folder."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, NAME)
        shutil.copytree(commands, folder)
        copy_tracked(["README.md", "README.pt-BR.md", "LICENSE", "docs", "samples"], folder)
        (folder / "THIRD-PARTY-LICENSES").write_text(licences, "utf-8")
        shutil.make_archive(str(stem.resolve()), kind, scratch, NAME)


def make_wheel(
    commands: Path, licences: str, crate: dict[str, Any], platforms: list[str], out: Path
) -> None:
    """Lay out the commands and the `MVN` package as in a wheel, and have `wheel` pack them."""
    stem = f"{NAME.replace('-', '_')}-{crate['version']}"
    with tempfile.TemporaryDirectory() as scratch:
        copy_tracked(["python/MVN"], Path(scratch))
        root = Path(scratch, "python")
        shutil.copytree(commands, root / f"{stem}.data" / "scripts")
        about = root / f"{stem}.dist-info"
        about.mkdir()
        shutil.copyfile(PROJECT / "LICENSE", about / "LICENSE")
        (about / "THIRD-PARTY-LICENSES").write_text(licences, "utf-8")
        (about / "METADATA").write_text(
            f"Metadata-Version: 2.1\nName: {NAME}\nVersion: {crate['version']}\n"
            f"Summary: {crate['description']}\nLicense: {crate['license']}\n"
            "Requires-Python: >=3.9\nDescription-Content-Type: text/markdown\n\n"
            + (PROJECT / "README.md").read_text("utf-8"),
            "utf-8",
        )
        tags = "".join(f"Tag: py3-none-{name}\n" for name in platforms)
        (about / "WHEEL").write_text(
            f"Wheel-Version: 1.0\nGenerator: scripts/dist\nRoot-Is-Purelib: false\n{tags}"
        )
        subprocess.run([sys.executable, "-m", "wheel", "pack", root, "-d", out], check=True)


def write_checksums(out: Path) -> None:
    """List every file as `sha256sum --check` reads it."""
    files = [it for it in sorted(out.iterdir()) if it.name != CHECKSUMS]
    lines = [f"{hashlib.sha256(it.read_bytes()).hexdigest()}  {it.name}\n" for it in files]
    (out / CHECKSUMS).write_text("".join(lines))


def main(system: str, commands: Path, out: Path) -> None:
    """Add a system's two files to `out`."""
    out.mkdir(parents=True, exist_ok=True)
    processor = "x86_64" if system == "windows" else platform.machine()
    crates = packages(NAME)
    own = next(crate for crate in crates if crate["name"] == NAME)
    licences = INCLUDED + third_party_licences(crates)
    stem = out / f"{NAME}-{own['version']}-{system}-{processor}"
    make_archive(commands, licences, stem, "zip" if system == "windows" else "gztar")
    make_wheel(commands, licences, own, wheel_platforms(system, processor), out)
    write_checksums(out)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
