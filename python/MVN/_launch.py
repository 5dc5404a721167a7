"""Finds and starts the toolchain's command."""

import contextlib
import os
import shutil
import site
import subprocess
import sys
import sysconfig
from typing import Optional

MONITOR = ["monitor", "--machine", "modern"]


def find_program() -> Optional[str]:
    """Find the `mvn-cli` that came with this package, or else the one on PATH.

    pip's folder of scripts is often not on PATH, where the old `mvn-cli` may still be.
    """
    is_users = __file__.startswith(site.getusersitepackages())
    scripts = (
        sysconfig.get_path("scripts", user_scheme()) if is_users else sysconfig.get_path("scripts")
    )
    own = os.path.join(scripts, "mvn-cli.exe" if os.name == "nt" else "mvn-cli")
    return own if os.path.isfile(own) else shutil.which("mvn-cli")


def user_scheme() -> str:
    """Name the layout of `pip install --user`."""
    is_framework = sys.platform == "darwin" and sysconfig.get_config_var("PYTHONFRAMEWORK")
    return "osx_framework_user" if is_framework else f"{os.name}_user"


def become(arguments: list[str]) -> int:
    """Run the command in place of this process, where the system can; else return its status."""
    program = find_program()
    if program is not None and os.name == "posix":
        # No parent is left to catch Ctrl-C, or to orphan the command when a grader times out.
        os.execv(program, [program, *arguments])
    return call(arguments)


def call(arguments: list[str]) -> int:
    """Run the command, and return its exit status."""
    program = find_program()
    if program is None:
        print("error: mvn-cli is not on PATH; install the MVN toolchain", file=sys.stderr)
        return 1
    sys.stdout.flush()
    process = subprocess.Popen([program, *arguments])
    while process.returncode is None:
        # Ctrl-C reaches the command too, and in the monitor it only pauses the program.
        with contextlib.suppress(KeyboardInterrupt):
            process.wait()
    return process.returncode
