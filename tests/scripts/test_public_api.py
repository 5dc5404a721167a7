"""The API check notices each kind of break, and lets each kind of addition pass.

A case is a module's source, in which `«old|new»` marks the change. rustdoc is slow to start, so all
the cases make one crate, which is documented once as it was and once as it became.
"""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from scripts.public_api.facts import facts_of

BREAKS = {
    "removed_function": "«pub|» fn f() {}",
    "removed_re_export": "mod inner { pub fn f() {} } «pub|» use inner::f;",
    "removed_method": "pub struct S; impl S { «pub|» fn f() {} }",
    "changed_parameter": "pub fn f(at: «usize|u16») {}",
    "changed_receiver": "pub struct S; impl S { pub fn f(&«|mut» self) {} }",
    "changed_result": "pub fn f() -> Option<«u8|u16»> { None }",
    "no_longer_const": "pub «const|» fn f() {}",
    "stricter_bound": "pub fn f<T: Clone «|+ Send»>(value: T) {}",
    "longer_array": "pub const ALL: [u8; «1|2»] = [0; «1|2»];",
    "changed_field": "#[non_exhaustive] pub struct S { pub a: «u8|u16» }",
    "new_field": "pub struct S { pub a: u8, «|pub b: u8» }",
    "new_private_field": "pub struct S { pub a: u8, «|b: u8» }",
    "new_variant": "pub enum E { A, «|B» }",
    "new_field_of_a_variant": "pub enum E { A { a: u8, «|b: u8» } }",
    "struct_made_open": "«|#[non_exhaustive]» pub struct S { pub a: u8 }",
    "enum_made_open": "«|#[non_exhaustive]» pub enum E { A }",
    "renumbered_variant": "#[non_exhaustive] pub enum E { «|A,» B }",
    "new_required_method": "pub trait T { «|fn f(&self);» }",
    "lost_default": "pub trait T { fn f(&self) «{}|;» }",
    "new_supertrait": "pub trait T «|: Send» {}",
    "no_longer_dyn": "pub trait T { «|fn f<A>(&self) {}» }",
    "lost_derive": "#[derive(Debug, «Clone|»)] pub struct S;",
    "lost_conversion": "pub struct S; «impl From<S> for u8 { fn from(s: S) -> u8 { 0 } }|»",
    "lost_send": "pub struct S(«u8|std::sync::MutexGuard<'static, u8>»);",
    "lost_sync": "pub struct S(«u8|std::sync::mpsc::Receiver<u8>»);",
    "changed_output": "pub trait T { type A; } impl T for u8 { type A = «u8|u16»; }",
    "changed_macro": "#[macro_export] macro_rules! changed_macro { ($a:«expr|ident») => {}; }",
}

ADDITIONS = {
    "new_function": "«|pub fn f() {}»",
    "new_method": "pub struct S; impl S { «|pub fn f() {}» }",
    "new_derive": "#[derive(Debug, «|Clone»)] pub struct S;",
    "grown_open_struct": "#[non_exhaustive] pub struct S { pub a: u8, «|pub b: u8» }",
    "grown_opaque_struct": "pub struct S { a: u8, «|b: String» }",
    "grown_open_enum": "#[non_exhaustive] pub enum E { A, «|B» }",
    "new_provided_method": "pub trait T { «|fn f(&self) {}» }",
    "made_const": "pub «|const» fn f() {}",
    "renamed_parameter": "pub fn f(«at|index»: usize) {}",
    "renamed_module": "mod «a|b» { pub struct S; } pub use «a|b»::S; pub fn f(s: S) {}",
    "self_spelled_out": "pub struct S; impl S { pub fn f() -> «Self|S» { S } }",
    "second_path": "pub struct S; «|pub use S as Alias;» pub fn f(s: S) {}",
    "moved_to_a_crate": "«pub struct Moved;|pub use base::Moved;» pub fn f(moved: Moved) {}",
    "new_rule": "#[macro_export] macro_rules! new_rule { ($a:expr) => {}; «|() => {};» }",
}

CHANGE = re.compile("«([^|]*)[|]([^»]*)»")


def lost_facts() -> set[str]:
    cases = [*BREAKS.items(), *ADDITIONS.items()]
    source = "\n".join(f"pub mod {name} {{ {body} }}" for name, body in cases)
    with tempfile.TemporaryDirectory() as folder:
        released = facts_of([document(folder, "sample", CHANGE.sub(r"\1", source))], set())
        base = document(folder, "base", "pub struct Moved;")
        subprocess.check_call(["rustc", "--crate-type=lib", "base.rs"], cwd=folder)
        sample = document(folder, "sample", CHANGE.sub(r"\2", source), "--extern=base", "-L.")
    return released - facts_of([base, sample], released)


def document(folder: str, name: str, source: str, *flags: str) -> object:
    Path(folder, f"{name}.rs").write_text(source)
    command = ["rustdoc", "--edition=2024", "--cap-lints=allow", "--out-dir=.", f"{name}.rs"]
    command += ["-Zunstable-options", "--output-format=json", *flags]
    subprocess.check_call(command, cwd=folder, env={**os.environ, "RUSTC_BOOTSTRAP": "1"})
    return json.loads(Path(folder, f"{name}.json").read_bytes())


class PublicApi(unittest.TestCase):
    def test_every_break_loses_a_fact_and_no_addition_does(self) -> None:
        lost = "\n".join(lost_facts())
        self.assertEqual(set(re.findall(r"sample::(\w+)", lost)), set(BREAKS), lost)
