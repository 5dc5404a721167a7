"""trial FOLDER: tries each download as a user gets it, in an empty folder, with no Rust on PATH."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Union

from .licences import PROJECT
from .pack import CHECKSUMS, NAME

MOST_BYTES = 7_000_000
# What each command is asked when it has been copied alone, and a piece of its answer.
ALONE = {
    "mvn": ("run a.pl0", "42"),
    "mvn-cli": ("assemble -i a.asm", "0000 3007"),
    "mvn-asm": ("a.asm -o -", "0000 3007"),
    "mvn-link": ("a.asm -o -", "0000 3007"),
    "birlc": ("a.pl0 --emit asm", "HM"),
}


def require(condition: bool, problem: str) -> None:
    """End the trial unless the condition holds."""
    if not condition:
        sys.exit(f"error: {problem}")


def run(command: list[Union[Path, str]], folder: Path, wanted: str, typed: str = "") -> None:
    """Run a command in `folder`, and require it to succeed and to print `wanted`."""
    if str(command[0]).endswith(".exe"):
        command = [PROJECT / "scripts" / "wine", *command]
    # Ours get no PATH at all. Wine's script and Python need the system's own folders.
    is_ours = Path(command[0]).stem in ALONE
    environment = {"PATH": "" if is_ours else os.defpath, "MVN_LANG": "en"}
    ran = subprocess.run(
        command, cwd=folder, env=environment, input=typed, capture_output=True, text=True
    )
    require(ran.returncode == 0 and wanted in ran.stdout, f"{command}:\n{ran.stdout}{ran.stderr}")


def try_commands(installed: Path, suffix: str) -> None:
    """Start a project and test it; then try each command alone, as graders copy them."""
    with tempfile.TemporaryDirectory() as scratch:
        run([installed / f"mvn{suffix}", "new", "lab"], Path(scratch), "Created")
        run([installed / f"mvn{suffix}", "test"], Path(scratch, "lab"), "1/1")
    for name, (arguments, wanted) in ALONE.items():
        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(shutil.copy(installed / f"{name}{suffix}", scratch))
            size = copy.stat().st_size
            require(size <= MOST_BYTES, f"{copy.name} has {size} bytes, past {MOST_BYTES}")
            Path(scratch, "a.asm").write_text(" LV =7\n HM /0\n")
            Path(scratch, "a.pl0").write_text("OUT 6 * 7.")
            run([copy, *arguments.split()], Path(scratch), wanted)


def try_archive(archive: Path, folder: Path) -> None:
    """Unpack an archive, and run a sample from it."""
    shutil.unpack_archive(archive, folder)
    suffix = ".exe" if archive.suffix == ".zip" else ""
    unpacked = folder / NAME
    run([unpacked / f"mvn{suffix}", "run", "samples/hello.asm"], unpacked, "Hello, MVN!")
    try_commands(unpacked, suffix)
    if "linux" in archive.name:
        for name in ALONE:
            headers = subprocess.check_output(["readelf", "-ld", unpacked / name], text=True)
            is_static = "INTERP" not in headers and "NEEDED" not in headers
            require(is_static, f"{name} needs the system's libraries")


def try_wheel(wheel: Path, folder: Path) -> None:
    """Install a wheel in a new virtual environment, and start the monitor from Python."""
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    python = folder / "venv" / "bin" / "python"
    install: list[Union[Path, str]] = [python, "-m", "pip", "install", "--no-index", wheel]
    if "win_amd64" in wheel.name:
        # There is no Python for Windows here, so pip only lays the files out as it would there.
        run(
            [*install, "--platform", "win_amd64", "--no-deps", "--target", "site"],
            folder,
            "Successfully installed",
        )
        require((folder / "site/MVN/mvnMonitor.py").exists(), f"{wheel.name} lacks its package")
        try_commands(folder / "site" / "bin", ".exe")
        return
    run(install, folder, "Successfully installed")
    try_commands(python.parent, "")
    run([python, "-m", "MVN.mvnMonitor"], folder, "modern machine", typed="x\n")
    run([python, "-c", "from MVN import mvnMonitor"], folder, "modern machine", typed="x\n")
    run([python, "-m", "MVN", "help"], folder, "mvn-cli run")


def try_extension(package: Path, folder: Path) -> None:
    """Require every file that the extension's manifest names; its tests run it in the editor."""
    shutil.unpack_archive(package, folder, "zip")
    root = folder / "extension"
    manifest = (root / "package.json").read_text("utf-8")
    version = json.loads(manifest)["version"]
    require(package.stem.endswith(version), f"{package.name} holds version {version}")
    for name in re.findall(r'"(\./[^"]+)"', manifest):
        require((root / name).exists(), f"{package.name} lacks {name}")


def try_playground(archive: Path, folder: Path) -> None:
    """Require every file that the site keeps for offline use; its tests run it in browsers."""
    shutil.unpack_archive(archive, folder)
    site = folder / "playground"
    kept = re.findall(r'"([\w.]+\.(?:html|js|css|wasm))"', (site / "offline.js").read_text("utf-8"))
    for name in ["index.html", "engine.wasm", "manual/pt/index.html", *kept]:
        require((site / name).exists(), f"{archive.name} lacks {name}")


def main(out: Path) -> None:
    """Try every file that the checksums list."""
    listed = [line.split("  ") for line in (out / CHECKSUMS).read_text().splitlines()]
    require(len(listed) == len(list(out.iterdir())) - 1, f"{CHECKSUMS} leaves out a file")
    for checksum, name in listed:
        path = (out / name).resolve()
        require(hashlib.sha256(path.read_bytes()).hexdigest() == checksum, f"{name} is damaged")
        with tempfile.TemporaryDirectory() as scratch:
            trials = {".whl": try_wheel, ".vsix": try_extension}
            archive = try_playground if name.startswith("mvn-playground") else try_archive
            trials.get(path.suffix, archive)(path, Path(scratch))
        print(f"{name}: {path.stat().st_size / 1e6:.1f} MB, works")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
