"""licences CRATE: prints the notices that must go with a binary of one of this project's crates."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parents[2]


def packages(crate: str) -> list[dict[str, Any]]:
    """List a crate, and those that it is built from on any system."""
    command = ["cargo", "metadata", "--locked", "--format-version", "1"]
    metadata = json.loads(subprocess.check_output(command, cwd=PROJECT))
    tree = ["cargo", "tree", "--locked", "-p", crate, "--target", "all", "--edges", "normal"]
    lines = subprocess.check_output([*tree, "--prefix", "none"], cwd=PROJECT, text=True)
    used = {tuple(line.split()[:2]) for line in lines.splitlines()}
    return [it for it in metadata["packages"] if (it["name"], f"v{it['version']}") in used]


def third_party_licences(crates: list[dict[str, Any]]) -> str:
    """Gather the notices that the crates' licences ask to go with a binary, each text once."""
    users: dict[str, list[str]] = {}
    for crate in crates:
        if crate["source"] is None:
            continue
        folder = Path(crate["manifest_path"]).parent
        files = [it for it in sorted(folder.iterdir()) if it.name.upper().startswith("LICEN")]
        texts = [it.read_text("utf-8", errors="replace") for it in files if it.is_file()]
        for text in texts or [f"Licensed under {crate['license']}.\n"]:
            users.setdefault(text, []).append(f"{crate['name']} {crate['version']}")
    return "".join(f"\n===== {', '.join(names)}\n\n{text}" for text, names in users.items())


if __name__ == "__main__":
    print("This includes the Rust standard library (MIT or Apache-2.0) and the crates below.")
    sys.stdout.flush()
    sys.stdout.buffer.write(third_party_licences(packages(sys.argv[1])).encode())
