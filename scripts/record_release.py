"""python3 -m scripts.record_release FOLDER BINARIES

Records what a release does with the inputs in FOLDER, one of tests/released: the files that it
stores, the files of its page, and its answers to the page. BINARIES holds the release's commands.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import tempfile
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

GRADED = "right off_by_one counts_on_zeros"

# The folder to work in, the arguments of `mvn`, and its exit status. Each new file is kept.
STORING = [
    (".", "asm main.asm --format classic -o main-classic.mvn", 0),
    (".", "asm main.asm --format modern -o main-modern.mvn", 0),
    (".", "asm lib.asm --format classic -o lib-classic.mvn", 0),
    (".", "asm lib.asm --format modern -o lib-modern.mvn", 0),
    (".", "link main.asm --partial --format classic -o partial-classic.mvn", 0),
    (".", "link main.asm --partial --format modern -o partial-modern.mvn", 0),
    (".", "link main.asm lib.asm --relocatable --format classic -o linked-classic.mvn", 0),
    (".", "link main.asm lib.asm --relocatable --format modern -o linked-modern.mvn", 0),
    (".", "link main-classic.mvn lib-classic.mvn --base 100 -o at-100-classic.mvn", 0),
    (".", "link main-modern.mvn lib-modern.mvn --base 100 -o at-100-modern.mvn", 0),
    (".", "asm fat.asm --listing", 0),
    (".", "build primes.birl", 0),
    (".", "build primes.birl --emit ir -o primes.ir", 0),
    (".", "build divide.pl0", 0),
    (".", "build divide.pl0 --emit asm -o divide.asm", 0),
    (".", "run primes.mvn -q --report run.json", 0),
    ("assignment", f"test tests.toml {GRADED} --csv g.csv --report g.json --junit g.xml", 1),
    ("every_key", "test tests.toml --csv g.csv --report g.json --junit g.xml", 1),
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.record_release")
    parser.add_argument("folder", type=Path)
    parser.add_argument("binaries", type=Path)
    arguments = parser.parse_args()
    os.environ["MVN_LANG"] = "en"
    os.environ.pop("MVN_MACHINE", None)
    mvn = str(arguments.binaries.resolve() / "mvn")
    record_files(mvn, arguments.folder)
    record_routes(mvn, arguments.folder)


def record_files(mvn: str, release: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(shutil.copytree(release / "sources", Path(scratch, "work")))
        inputs = set(work.rglob("*"))
        for folder, line, status in STORING:
            ran = subprocess.run([mvn, *line.split()], cwd=work / folder, capture_output=True)
            if ran.returncode != status:
                raise SystemExit(f"mvn {line} ended with {ran.returncode}\n{ran.stderr.decode()}")
        for path in work.rglob("*"):
            if path.is_file() and path not in inputs:
                kept = release / "stored" / path.relative_to(work)
                kept.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, kept)


def record_routes(mvn: str, release: Path) -> None:
    command = [mvn, "web", "page.asm", "--no-open"]
    with subprocess.Popen(command, cwd=release / "sources", stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout
            url = server.stdout.readline().decode().strip()
            (release / "page.tsv").write_text(page_files(url))
            with (release / "answers.jsonl").open("w", encoding="utf-8") as answers:
                for request in (release / "requests.jsonl").read_text().splitlines():
                    answer = shortened(settled_answer(url, request))
                    print(json.dumps(answer, ensure_ascii=False), file=answers)
        finally:
            server.kill()


def page_files(url: str) -> str:
    """Each file that the page loads, directly or not, with its type."""
    names = ["", "index.html"]
    rows = ""
    for name in names:
        kind, text = fetch(url + name)
        rows += f"/{name}\t{kind}\n"
        for loaded in re.findall(r'"(?:\./)?([\w-]+\.(?:js|css))"', text):
            if loaded not in names:
                names.append(loaded)
    return rows


def settled_answer(url: str, request: str) -> object:
    """How far a run has got by its first answer depends on the clock, so this waits for its end."""
    answer = json.loads(fetch(url + "do", request)[1])
    while answer["status"] == "running":
        answer = json.loads(fetch(url + "do", '{"do": "look", "revision": 1}')[1])
    return answer


def fetch(url: str, body: str = "") -> tuple[str, str]:
    """The type and the text of the answer."""
    parts = urlsplit(url)
    connection = HTTPConnection(parts.netloc)
    connection.request("POST" if body else "GET", parts.path, body or None)
    response = connection.getresponse()
    if response.status != 200:
        raise SystemExit(f"{parts.path} {body} gave {response.status}")
    return response.headers.get_content_type(), response.read().decode()


def shortened(value: object) -> object:
    """Two items show the shape of a list or a pair, and the start of a string shows its type."""
    if isinstance(value, dict):
        return {key: shortened(item) for key, item in value.items()}
    if isinstance(value, list):
        return [shortened(item) for item in value[:2]]
    return value[:16] if isinstance(value, str) else value


if __name__ == "__main__":
    main()
