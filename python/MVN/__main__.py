"""`python -m MVN ...` is `mvn-cli ...`, for when pip's folder of scripts is not on PATH."""

import sys

from . import _launch

sys.exit(_launch.become(sys.argv[1:]))
