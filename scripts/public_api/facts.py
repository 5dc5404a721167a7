"""What each public item promises. A fact starts with the path of the item that it is about."""

from collections.abc import Iterator

from .crates import Item, Json, Workspace
from .syntax import Syntax, listed, tagged

# rustdoc also lists traits of the compiler's own, which no stable program can name.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def facts_of(crates: list[Json], released: set[str]) -> set[str]:
    """`released` only settles what to call a type that has several public paths."""
    workspace = Workspace(crates, {fact.split(" ")[0] for fact in released})
    facts: set[str] = set()
    for path, items in workspace.public.items():
        for item in items:
            facts.update(of_item(Syntax(workspace, item.crate), path, item))
    for crate in crates:
        for fields in crate["index"].values():
            item = Item(crate, fields)
            if item.kind == "impl":
                facts.update(of_trait_impl(Syntax(workspace, crate), item))
    return facts


def of_item(syntax: Syntax, path: str, item: Item) -> Iterator[str]:
    details = item.details
    if item.kind in ("module", "variant"):
        yield f"{path} is a {item.kind}"
    elif item.kind == "function":
        yield from of_function(syntax, path, item)
    elif item.kind in ("constant", "assoc_const"):
        yield f"{path} is const {syntax.type(details['type'])}"
    elif item.kind == "static":
        yield f"{path} is static {syntax.type(details['type'])}"
    elif item.kind == "type_alias":
        yield f"{path} is type{syntax.generics(details['generics'])} {syntax.type(details['type'])}"
    elif item.kind == "assoc_type":
        yield f"{path} is type{syntax.limits(details['bounds'])}"
    elif item.kind == "macro":
        # rustdoc gives the macro's source with each rule's body replaced by dots.
        rules = " ".join(details.split()).split("{", 1)[1].split("=> { ... };")[:-1]
        for rule in rules:
            yield f"{path} is a macro that takes {rule.strip()}"
    elif item.kind == "struct":
        yield f"{path} is struct{syntax.generics(details['generics'])}"
        yield from of_fields(syntax, path, item)
        yield from of_methods(syntax, path, item)
    elif item.kind == "enum":
        yield f"{path} is enum{syntax.generics(details['generics'])}"
        yield from of_variants(syntax, path, item)
        yield from of_methods(syntax, path, item)
    elif item.kind == "trait":
        yield from of_trait(syntax, path, item)
    else:
        raise NotImplementedError(f"{path} is a {item.kind}")


def of_function(syntax: Syntax, path: str, function: Item) -> Iterator[str]:
    header = function.details["header"]
    generics = function.details["generics"]
    keywords = "".join(f"{word} " for word in ("async", "unsafe") if header[f"is_{word}"])
    signature = syntax.signature(function.details["sig"])
    yield f"{path} is {keywords}fn{syntax.parameters(generics)}{signature}{syntax.where(generics)}"
    # A fact of its own, so that a function may become const.
    if header["is_const"]:
        yield f"{path} can be called in a constant"


def of_fields(syntax: Syntax, path: str, owner: Item) -> Iterator[str]:
    """The owner is a struct or a variant."""
    _, shape = tagged(owner.details["kind"])
    if shape is None:
        numbers, has_private_fields, brackets = [], False, ""
    elif isinstance(shape, list):
        numbers = [number for number in shape if number is not None]
        has_private_fields, brackets = None in shape, "()"
    else:
        numbers, has_private_fields, brackets = shape["fields"], shape["has_stripped_fields"], "{}"
    fields = owner.children(numbers)
    for field in fields:
        yield f"{path}.{field.name} is {syntax.type(field.details)}"
    # A caller can write a value or a pattern that names every field, so none may be added.
    if owner.is_exhaustive and not has_private_fields:
        names = ", ".join(sorted(field.name for field in fields))
        contents = brackets[0] + names + brackets[1] if brackets else "its name"
        yield f"{path} is built from {contents} alone"


def of_variants(syntax: Syntax, path: str, enum: Item) -> Iterator[str]:
    variants = enum.children(enum.details["variants"])
    if enum.is_exhaustive and not enum.details["has_stripped_variants"]:
        yield f"{path} has only the variants {', '.join(sorted(it.name for it in variants))}"
    can_be_cast = all(it.details["kind"] == "plain" and it.is_exhaustive for it in variants)
    number = 0
    for variant in variants:
        variant_path = f"{path}::{variant.name}"
        yield f"{variant_path} is a variant"
        yield from of_fields(syntax, variant_path, variant)
        if variant.details["discriminant"]:
            number = int(variant.details["discriminant"]["value"])
        if can_be_cast:
            yield f"{variant_path} casts to {number}"
        number += 1


def of_methods(syntax: Syntax, path: str, owner: Item) -> Iterator[str]:
    for block in owner.children(owner.details["impls"]):
        if block.details["trait"] is None:
            inside = Syntax(syntax.workspace, syntax.crate, syntax.type(block.details["for"]))
            generics = syntax.generics(block.details["generics"])
            condition = f", in impl{generics} {inside.self_type}" if generics else ""
            for member in block.children(block.details["items"]):
                for fact in of_item(inside, f"{path}::{member.name}", member):
                    yield fact + condition


def of_trait(syntax: Syntax, path: str, trait: Item) -> Iterator[str]:
    details = trait.details
    yield f"{path} is trait{syntax.generics(details['generics'])}{syntax.limits(details['bounds'])}"
    if details["is_dyn_compatible"]:
        yield f"{path} can follow dyn"
    members = trait.children(details["items"])
    required = sorted(member.name for member in members if not has_default(member))
    yield f"{path} requires {listed('only ', required) or 'nothing'}"
    for member in members:
        yield from of_item(syntax, f"{path}::{member.name}", member)


def has_default(member: Item) -> bool:
    key = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[member.kind]
    return bool(member.details[key])


def of_trait_impl(syntax: Syntax, block: Item) -> Iterator[str]:
    """Auto traits such as `Send` are here too: rustdoc writes an impl for each."""
    details = block.details
    # What a blanket impl such as `Into` gives follows from the other facts.
    if details["trait"] is None or details["blanket_impl"] or details["is_negative"]:
        return
    trait = syntax.path(details["trait"])
    if trait in UNSTABLE_TRAITS:
        return
    fact = f"{syntax.type(details['for'])} implements {trait}"
    if generics := syntax.generics(details["generics"]):
        fact += f" for any {generics}"
    yield fact
    for member in block.children(details["items"]):
        if member.kind == "assoc_type":
            yield f"{fact} with {member.name} = {syntax.type(member.details['type'])}"
