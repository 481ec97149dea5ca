"""The `rans2d` program."""

import os
import shutil
import signal
import sys
import sysconfig

from ._native import command_line


def main() -> int:
    """Runs the program on the arguments of this process."""
    # Python's own handler would put Ctrl-C off until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # What the tasks of a Slurm job are to run.
    script = shutil.which("rans2d", path=os.pathsep.join([os.path.dirname(sys.argv[0]), sysconfig.get_path("scripts")]))
    os.environ["RANS2D_PROGRAM"] = os.path.abspath(script) if script else "rans2d"
    return command_line(["rans2d", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
