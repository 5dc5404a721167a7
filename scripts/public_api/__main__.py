"""python3 -m scripts.public_api check | list"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from .crates import Json
from .facts import facts_of

ROOT = Path(__file__).resolve().parents[2]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.public_api")
    parser.add_argument(
        "action",
        choices=["check", "list"],
        help="check that every release's facts still hold, or list today's",
    )
    if parser.parse_args().action == "list":
        print("\n".join(sorted(facts_of(document_crates(), set()))))
    else:
        check(document_crates())


def check(crates: list[Json]) -> None:
    releases = sorted(path for path in (ROOT / "tests/released").iterdir() if path.is_dir())
    if not releases:
        sys.exit("tests/released holds no release")
    is_broken = False
    for release in releases:
        released = set((release / "api.txt").read_text(encoding="utf-8").splitlines())
        if not released:
            sys.exit(f"{release}/api.txt is empty")
        today = facts_of(crates, released)
        lost = released - today
        for fact in sorted(lost):
            print(f"no longer true: {fact}")
            subject = fact.split(" ")[0] + " "
            for replacement in sorted(it for it in today - released if it.startswith(subject)):
                print(f"           now: {replacement}")
            is_broken = True
        print(f"{release.name}: {len(released) - len(lost)} of {len(released)} facts hold")
    if is_broken:
        sys.exit("this would break a program that was written against a release")


def document_crates() -> list[Json]:
    """rustdoc's JSON for each library, with its default features.

    The root package is left out: its library only serves its binaries.
    """
    metadata = json.loads(cargo(["metadata", "--no-deps", "--format-version=1"], {}))
    # The setting below would make Cargo rebuild what is in the usual folder.
    folder = Path(metadata["target_directory"]) / "public-api"
    arguments = ["doc", "--locked", "--no-deps", "--lib", f"--target-dir={folder}"]
    files = []
    for package in metadata["packages"]:
        if Path(package["manifest_path"]).parent == ROOT:
            continue
        for target in package["targets"]:
            if {"lib", "rlib"} & set(target["kind"]):
                arguments.append(f"--package={package['name']}")
                files.append(folder / "doc" / f"{target['name']}.json")
    # JSON is an unstable output of rustdoc; RUSTC_BOOTSTRAP lets a stable compiler write it.
    flags = "-Z unstable-options --output-format json"
    cargo(arguments, {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": flags})
    return [json.loads(file.read_bytes()) for file in files]


def cargo(arguments: list[str], settings: dict[str, str]) -> bytes:
    command = ["cargo", "--quiet", *arguments]
    return subprocess.check_output(command, cwd=ROOT, env={**os.environ, **settings})


if __name__ == "__main__":
    main()
