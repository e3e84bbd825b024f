"""The `tait` command, also as `python -m pytait`."""

import signal
import sys

from . import _native


def main() -> None:
    """Run the command, which handles Ctrl-C itself and ends the process."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.run_command(["tait", *sys.argv[1:]])


if __name__ == "__main__":
    main()
