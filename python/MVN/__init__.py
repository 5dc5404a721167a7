"""Stands in for the Python MVN simulator, so that existing graders run unchanged.

The original starts its monitor as soon as it is imported, and a lab's statement tells students to
type `from MVN import mvnMonitor`. That form, and no other, asks this package for an attribute, so
the monitor starts there. It does not if the importer goes on to use `main`, which starts it too.
"""

import dis
import importlib
import sys
from types import CodeType, ModuleType

from . import _launch


def __getattr__(name: str) -> ModuleType:
    if name != "mvnMonitor":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f"{__name__}.{name}")
    importer = sys._getframe(1)
    while importer.f_back is not None and importer.f_code.co_filename.startswith("<frozen "):
        importer = importer.f_back
    if not _uses_main(importer.f_code):
        _launch.call([*_launch.MONITOR, *sys.argv[1:]])
    return module


def _uses_main(code: CodeType) -> bool:
    """Tell whether the code, or a function inside it, has `.main` in it."""
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_ATTR", "LOAD_METHOD") and instruction.argval == "main":
            return True
    return any(_uses_main(inner) for inner in code.co_consts if isinstance(inner, CodeType))
