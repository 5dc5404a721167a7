"""Spells rustdoc's types and signatures as Rust, leaving out what a caller cannot depend on."""

from collections.abc import Iterable
from dataclasses import dataclass

from .crates import Json, Workspace


def tagged(value: Json) -> tuple[str, Json]:
    """A Rust enum in JSON is a variant's name, or an object whose one key is that name."""
    if isinstance(value, str):
        return value, None
    ((tag, contents),) = value.items()
    return tag, contents


def listed(opening: str, parts: Iterable[str], closing: str = "") -> str:
    """Nothing at all if there are no parts."""
    joined = ", ".join(parts)
    return f"{opening}{joined}{closing}" if joined else ""


@dataclass
class Syntax:
    workspace: Workspace
    crate: Json
    # What `Self` stands for, so that writing the type's name instead is no change.
    self_type: str = "Self"

    def type(self, value: Json) -> str:
        tag, inner = tagged(value)
        if tag in ("primitive", "generic"):
            return self.self_type if inner == "Self" else str(inner)
        if tag == "resolved_path":
            return self.path(inner)
        if tag == "tuple":
            return f"({', '.join(map(self.type, inner))}{',' if len(inner) == 1 else ''})"
        if tag == "slice":
            return f"[{self.type(inner)}]"
        if tag == "array":
            return f"[{self.type(inner['type'])}; {inner['len']}]"
        if tag == "borrowed_ref":
            lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
            return f"&{lifetime}{'mut ' if inner['is_mutable'] else ''}{self.type(inner['type'])}"
        if tag == "function_pointer":
            return f"fn{self.signature(inner['sig'])}"
        if tag == "impl_trait":
            return f"impl {self.bounds(inner)}"
        if tag == "dyn_trait":
            parts = [self.path(bound["trait"]) for bound in inner["traits"]]
            if inner["lifetime"]:
                parts.append(inner["lifetime"])
            return f"dyn {' + '.join(parts)}"
        if tag == "qualified_path":
            return f"<{self.type(inner['self_type'])}>::{inner['name']}"
        raise NotImplementedError(f"the type {value}")

    def path(self, path: Json) -> str:
        name = self.workspace.name_of(self.crate, path["id"])
        if path["args"] is None:
            return name
        tag, inner = tagged(path["args"])
        if tag == "parenthesized":
            return name + self.call(inner["inputs"], inner["output"])
        arguments = [self.argument(argument) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            tag, binding = tagged(constraint["binding"])
            value = f" = {self.argument(binding)}" if tag == "equality" else self.limits(binding)
            arguments.append(constraint["name"] + value)
        return name + listed("<", arguments, ">")

    def argument(self, argument: Json) -> str:
        tag, inner = tagged(argument)
        if tag == "type":
            return self.type(inner)
        return str(inner if tag == "lifetime" else inner["expr"])

    def signature(self, signature: Json) -> str:
        """The names of parameters are left out, except `self`, which makes a method."""
        inputs = signature["inputs"]
        text = self.call([type for _name, type in inputs], signature["output"])
        return text.replace("(", "(self: ", 1) if inputs and inputs[0][0] == "self" else text

    def call(self, inputs: list[Json], output: Json) -> str:
        result = f" -> {self.type(output)}" if output else ""
        return f"({', '.join(map(self.type, inputs))}){result}"

    def bounds(self, bounds: list[Json]) -> str:
        return " + ".join(sorted(map(self.bound, bounds)))

    def limits(self, bounds: list[Json]) -> str:
        return f": {self.bounds(bounds)}" if bounds else ""

    def bound(self, bound: Json) -> str:
        tag, inner = tagged(bound)
        if tag == "trait_bound":
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
        if tag == "use":
            return f"use<{', '.join(tagged(captured)[1] for captured in inner)}>"
        return str(inner)

    def parameters(self, generics: Json) -> str:
        parameters = []
        for parameter in generics["params"]:
            tag, inner = tagged(parameter["kind"])
            name = parameter["name"]
            if tag == "lifetime":
                parameters.append(name + listed(": ", inner["outlives"]))
            elif tag == "const":
                parameters.append(f"const {name}: {self.type(inner['type'])}")
            # An `impl Trait` argument is also listed here, as a synthetic parameter.
            elif not inner["is_synthetic"]:
                default = f" = {self.type(inner['default'])}" if inner["default"] else ""
                parameters.append(name + self.limits(inner["bounds"]) + default)
        return listed("<", parameters, ">")

    def where(self, generics: Json) -> str:
        conditions = []
        for predicate in generics["where_predicates"]:
            tag, inner = tagged(predicate)
            if tag == "bound_predicate":
                conditions.append(self.type(inner["type"]) + self.limits(inner["bounds"]))
            else:
                conditions.append(inner["lifetime"] + listed(": ", inner["outlives"]))
        return listed(" where ", sorted(conditions))

    def generics(self, generics: Json) -> str:
        return self.parameters(generics) + self.where(generics)
