"""links SITE: fails if a page of the built site leads to a file or an anchor that it lacks."""

import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Contents(HTMLParser):
    """A page's anchors, and every address that it names."""

    def __init__(self, page: Path) -> None:
        super().__init__()
        self.anchors: set[str] = set()
        self.addresses: list[str] = []
        self.feed(page.read_text("utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Take note of an element's attributes."""
        for name, value in attrs:
            if name == "id" and value:
                self.anchors.add(value)
            elif name in ("href", "src") and value is not None:
                self.addresses.append(value)


def broken_links(site: Path) -> list[str]:
    """Describe each link that leads nowhere. Those to other hosts are not tried."""
    pages = {page: Contents(page) for page in site.rglob("*.html")}
    broken = []
    for page, contents in pages.items():
        for address in contents.addresses:
            parts = urlsplit(address)
            if parts.scheme:
                continue
            target = (page.parent / unquote(parts.path)).resolve() if parts.path else page
            if target.is_dir():
                target /= "index.html"
            # A fragment with `=` in it is work for the playground, and no anchor.
            anchor = "" if "=" in parts.fragment else unquote(parts.fragment)
            is_there = target.is_file() and target.is_relative_to(site)
            if not is_there or (anchor and target in pages and anchor not in pages[target].anchors):
                broken.append(f"{page.relative_to(site)}: {address}")
    return broken


if __name__ == "__main__":
    sys.exit("\n".join(broken_links(Path(sys.argv[1]).resolve())) or None)
