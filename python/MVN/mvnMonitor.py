"""`python -m MVN.mvnMonitor`: the modern monitor, served by the MVN toolchain."""

import os
import shutil
import subprocess
import sys
import sysconfig


def main(flags: list[str]) -> int:
    """Run the monitor with the original's flags, and return its exit status."""
    # A virtual environment's scripts are not on PATH unless it is activated.
    program = shutil.which("mvn-cli") or shutil.which("mvn-cli", path=sysconfig.get_path("scripts"))
    if program is None:
        print("error: mvn-cli is not on PATH; install the MVN toolchain", file=sys.stderr)
        return 1
    command = [program, "monitor", "--machine", "modern", *flags]
    if os.name == "posix":
        # No parent is left to catch Ctrl-C, or to orphan the monitor when a grader times out.
        os.execv(program, command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
