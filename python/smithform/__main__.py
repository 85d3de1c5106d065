"""The ``smith`` command, also run by ``python -m smithform``."""

import os
import sys

from . import _core


def main() -> None:
    """Runs the command and ends the process, whose signals and allocators the command has taken over."""
    sys.exit(_core.run_command([b"smith", *map(os.fsencode, sys.argv[1:])]))


if __name__ == "__main__":
    main()
