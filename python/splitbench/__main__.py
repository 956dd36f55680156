"""The command `splitbench`."""

import signal
import sys

from . import _core, _threads
from ._scope import Loader


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    _threads.limit_for_good()
    sys.exit(_core.command_line(Loader(), sys.argv[1:]))


if __name__ == "__main__":
    main()
