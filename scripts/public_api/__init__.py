"""Keeps the promise that a program written against a release still compiles.

The crates' public API is written as a list of facts, one a line, each of which a caller may rely
on: that a function has this signature, that a type is `Send`, that an enum has only these variants.
A release stores its list. Adding to the API only adds facts, so the API is compatible exactly when
every stored fact is still in the list.

The facts come from rustdoc's JSON: `crates` finds the public items, `syntax` spells their types,
and `facts` says what each promises. The JSON does not tell what a function does, what value a
constant has, or which auto traits hide behind a returned `impl Trait`, so those are not checked.
"""
