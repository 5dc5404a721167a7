"""The check of the site's links finds each kind of broken one."""

import tempfile
import unittest
from pathlib import Path

from scripts.manual.links import broken_links


class Links(unittest.TestCase):
    def test_only_the_broken_ones_are_listed(self) -> None:
        good = ["b.html#a%C3%A7%C3%A3o", "#top", "b.html#v=1&work=x", "https://example.org/"]
        bad = ["c.html", "b.html#top", "#none", "..", "/b.html"]
        with tempfile.TemporaryDirectory() as folder:
            site = Path(folder).resolve()
            links = "".join(f'<a href="{address}"></a>' for address in good + bad)
            (site / "a.html").write_text(f'<p id="top">{links}<img src="a.png">', "utf-8")
            (site / "b.html").write_text('<h1 id="ação"></h1>', "utf-8")
            self.assertEqual(broken_links(site), [f"a.html: {it}" for it in [*bad, "a.png"]])
