"""`python -m MVN.mvnMonitor`: the modern monitor, served by the MVN toolchain."""

import sys

from . import _launch


def main(flags: list[str]) -> int:
    """Run the monitor with the original's flags, and return its exit status."""
    return _launch.become([*_launch.MONITOR, *flags])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
