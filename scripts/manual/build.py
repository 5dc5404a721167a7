"""build OUT: builds the manual in OUT, in English, and in OUT/pt, in Portuguese.

Each language is a site of its own for MkDocs, and so has its own search.
"""

import importlib.metadata
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .pages import PROJECT, Page, all_pages, is_portuguese

HERE = Path(__file__).resolve().parent
LANGUAGES = [
    {"folder": "", "name": "MVN toolchain", "theme": "en", "course": "Course"},
    {"folder": "pt", "name": "Ferramentas da MVN", "theme": "pt-BR", "course": "Curso"},
]


def navigation(folder: Path, course: str) -> list[object]:
    """List the course, and then the pages in the order of the front page's table."""
    lessons = sorted(f"course/{page.name}" for page in folder.glob("course/[0-9]*.md"))
    table = (folder / "index.md").read_text("utf-8").rpartition("\n## ")[2]
    pages = [f"{name}.md" for name in re.findall(r"\]\(([\w-]+)\.html\)", table)]
    return ["index.md", {course: ["course/index.md", *lessons]}, {"Manual": pages}]


def build(pages: Path, out: Path, language: dict[str, str]) -> None:
    """Run MkDocs on one language's pages. The links are already final, and links.py tries them."""
    settings = {
        "INHERIT": str(HERE / "mkdocs.yml"),
        "site_name": language["name"],
        "docs_dir": str(pages),
        "site_dir": str(out),
        "nav": navigation(pages, language["course"]),
        "theme": {"language": language["theme"], "custom_dir": str(HERE / "theme")},
        "validation": {"links": {"not_found": "ignore", "unrecognized_links": "ignore"}},
    }
    configuration = pages.with_suffix(".yml")
    configuration.write_text(json.dumps(settings), "utf-8")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--config-file"]
    ran = subprocess.run([*command, configuration], capture_output=True, text=True)
    if ran.returncode != 0:
        raise SystemExit(ran.stderr)
    # It would need to know the site's address.
    (out / "404.html").unlink()


def main(out: Path) -> None:
    """Write the pages as MkDocs wants them, build both sites, and add the files that they show."""
    pages = all_pages()
    attachments: dict[str, Path] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for source, place in pages.items():
            page = Page(source, pages)
            staged = Path(scratch, place if is_portuguese(place) else f"en/{place}")
            staged.parent.mkdir(parents=True, exist_ok=True)
            staged.write_text(page.markdown(), "utf-8")
            attachments |= page.attachments
        for language in LANGUAGES:
            build(Path(scratch, language["folder"] or "en"), out / language["folder"], language)
    for place, file in attachments.items():
        (out / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, out / place)
    theme = importlib.metadata.distribution("mkdocs-material").read_text("licenses/LICENSE")
    ours = (PROJECT / "LICENSE").read_text("utf-8")
    notices = f"{ours}\n\nThe theme is Material for MkDocs:\n\n{theme}"
    (out / "NOTICES.txt").write_text(notices, "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
