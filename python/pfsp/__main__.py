"""The `pfsp` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command with this program's arguments, and returns its exit status."""
    # Python's own handler would put Ctrl-C off until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["pfsp", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
