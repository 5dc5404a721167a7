"""Turns the repository's Markdown into the site's.

The pages are written to be read in the repository, so their links name its files. Each link is
followed there, and then aimed at where that file is on the site. The English pages are at the
manual's root and the Portuguese ones in pt/. The playground is one folder above the root.
"""

import base64
import json
import posixpath
import re
import zlib
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
PLAYGROUND = "../index.html"
OUTSIDE_DOCS = {
    "README.md": "index.md",
    "README.pt-BR.md": "pt/index.md",
    "CONTRIBUTING.md": "contributing.md",
}
# The highlighter's name for those of our blocks that it knows.
LEXERS = {"birl": "c", "console": "console", "forth": "forth", "json": "json", "sh": "sh"}
LEXERS |= {"toml": "toml", "yaml": "yaml"}

# A whole block of code, or code within a line, or a link. Only the first and the last are changed.
PIECE = re.compile(
    r"^```(?P<header>[^\n]*)\n(?P<code>.*?)^```$"
    r"|`[^`\n]+`"
    r"|(?P<picture>!?)\[(?P<text>(?:`[^`]*`|[^\[\]`])*)\]\((?P<target>[^)\s]+)\)",
    re.MULTILINE | re.DOTALL,
)


def all_pages() -> dict[str, str]:
    """Give each page's path in the repository, and its path in the manual."""
    pages = dict(OUTSIDE_DOCS)
    for page in [*PROJECT.glob("docs/**/*.md"), *PROJECT.glob("samples/**/*.md")]:
        path = page.relative_to(PROJECT).as_posix()
        pages[path] = path.removeprefix("docs/").replace("README.md", "index.md")
    return pages


def is_portuguese(place: str) -> bool:
    """Say which of the two sites a path in the manual belongs to."""
    return place.startswith("pt/")


def relative(target: str, page: str) -> str:
    """Give the way from a page to another path in the manual, or above it."""
    return posixpath.relpath(f"/manual/{target}", posixpath.dirname(f"/manual/{page}"))


def playground_fragment(program: Path) -> str:
    """Pack a lesson's example, or its exercise with the test file, as a link that is shared."""
    files = sorted(program.parent.iterdir(), key=lambda file: (file.stem != "main", file.name))
    is_example = program.stem == "example"
    chosen = [
        {"name": file.name, "text": file.read_text("utf-8")}
        for file in files
        if file.name.startswith("example") == is_example and file.suffix != ".mvn"
    ]
    packed = zlib.compress(json.dumps({"files": chosen}).encode(), 9)
    return "#v=1&work=" + base64.urlsafe_b64encode(packed).decode().rstrip("=")


class Page:
    """One page, on its way to the site."""

    def __init__(self, source: str, pages: dict[str, str]) -> None:
        self.source = source
        self.pages = pages
        self.place = pages[source]
        # The pictures and samples that it links to, by their paths in the manual.
        self.attachments: dict[str, Path] = {}

    def markdown(self) -> str:
        """Give the page with its links aimed, after what the header needs to know of it."""
        text = (PROJECT / self.source).read_text("utf-8")
        return f"---\n{json.dumps(self.header_links())}\n---\n\n{PIECE.sub(self.piece, text)}"

    def header_links(self) -> dict[str, str]:
        """Name the playground and the twin. A page with no twin leads to the other front page."""
        if is_portuguese(self.place):
            twin, language, name = self.place.removeprefix("pt/"), "en", "English"
        else:
            twin, language, name = f"pt/{self.place}", "pt-BR", "Português"
        if twin not in self.pages.values():
            twin = "pt/index.md"
        return {
            "playground": relative(PLAYGROUND, self.place),
            "twin": relative(twin.replace(".md", ".html"), self.place),
            "twin_language": language,
            "twin_name": name,
        }

    def piece(self, found: re.Match[str]) -> str:
        """Rewrite one match of PIECE."""
        if found["code"] is not None:
            words = found["header"].split()
            title = f' title="{posixpath.basename(words[-1])}"' if "." in words[-1] else ""
            return f"```{LEXERS.get(words[0], 'text')}{title}\n{found['code']}```"
        if found["target"] is None or ":" in found["target"]:
            return found[0]
        target = self.aim(found["target"])
        return f"{found['picture']}[{found['text']}]({target})" if target else found["text"]

    def aim(self, link: str) -> str | None:
        """Give a link's target on the site; None for a file that is only in the repository."""
        path, mark, anchor = link.partition("#")
        if not path:
            return link
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self.source), path))
        file = PROJECT / path
        if not file.exists():
            raise SystemExit(f"{self.source} links to {link}, which is not there")
        if page := self.pages.get(path) or self.pages.get(f"{path}/README.md"):
            return relative(page.replace(".md", ".html"), self.place) + mark + anchor
        if path.startswith("samples/course/") and file.is_file():
            return relative(PLAYGROUND, self.place) + playground_fragment(file)
        if path.startswith(("docs/", "samples/")) and file.is_file():
            # A browser shows a sample only if it is named as text.
            place = path.removeprefix("docs/") if path.startswith("docs/") else f"{path}.txt"
            self.attachments[place] = file
            return relative(place, self.place)
        return None
