"""The public items of some crates, and the paths by which a caller reaches them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Json = Any


@dataclass
class Item:
    """An entry of rustdoc's index, with the crate in which the numbers in it have meaning."""

    crate: Json
    fields: Json

    @property
    def name(self) -> str:
        return str(self.fields["name"])

    @property
    def kind(self) -> str:
        (kind,) = self.fields["inner"]
        return str(kind)

    @property
    def details(self) -> Json:
        return self.fields["inner"][self.kind]

    @property
    def is_exhaustive(self) -> bool:
        return "non_exhaustive" not in self.fields["attrs"]

    def child(self, number: int) -> "Item":
        return Item(self.crate, self.crate["index"][str(number)])

    def children(self, numbers: list[int]) -> list["Item"]:
        return [self.child(number) for number in numbers]


def definition(crate: Json, number: int) -> tuple[str, ...]:
    """An item's kind and where it is defined, which is the same seen from any crate."""
    summary = crate["paths"][str(number)]
    return (summary["kind"], *summary["path"])


class Workspace:
    """Crates that may use and re-export one another's items."""

    def __init__(self, crates: list[Json], released_paths: set[str]) -> None:
        self.crates = crates
        self.definitions: dict[tuple[str, ...], Item] = {}
        for crate in crates:
            for number, fields in crate["index"].items():
                if number in crate["paths"] and fields["crate_id"] == 0:
                    self.definitions[definition(crate, number)] = Item(crate, fields)

        self.public: dict[str, list[Item]] = {}
        for crate in crates:
            root = Item(crate, crate["index"][str(crate["root"])])
            for path, item in self.members(root.name, root):
                # A macro and a function may have the same path.
                self.public.setdefault(path, []).append(item)

        # An item that has moved and is re-exported has two paths. Signatures use the released one.
        self.names: dict[tuple[str, ...], str] = {}
        for path in sorted(self.public, key=lambda path: (path not in released_paths, path)):
            for item in self.public[path]:
                self.names.setdefault(definition(item.crate, item.fields["id"]), path)

    def members(self, prefix: str, module: Item) -> Iterator[tuple[str, Item]]:
        numbers = module.details["variants" if module.kind == "enum" else "items"]
        for item in module.children(numbers):
            name = item.name
            if item.kind == "use":
                use = item.details
                name = use["name"]
                item = self.target_of(item)
                if use["is_glob"]:
                    yield from self.members(prefix, item)
                    continue
            yield f"{prefix}::{name}", item
            if item.kind == "module":
                yield from self.members(f"{prefix}::{name}", item)

    def target_of(self, use: Item) -> Item:
        number = use.details["id"]
        if str(number) in use.crate["index"]:
            return use.child(number)
        where = definition(use.crate, number)
        if where not in self.definitions:
            raise NotImplementedError(f"a re-export from outside the workspace: {where}")
        return self.definitions[where]

    def name_of(self, crate: Json, number: int) -> str:
        """What a signature calls a type or trait: never by a private module, which may change."""
        where = definition(crate, number)
        if where in self.names:
            return self.names[where]
        _kind, crate_name, *modules, name = where
        if crate_name not in ("std", "core", "alloc"):
            return f"{crate_name}::{name}"
        # Rust moves items among its three crates. The module tells `io::Error` from `fmt::Error`.
        return f"{modules[0]}::{name}" if modules[0] in ("io", "fmt") else name
