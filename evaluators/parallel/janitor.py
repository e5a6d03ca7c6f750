"""A process that clears up after external solvers, however their owner ends.

It is run as a script, with a scratch folder as its argument. Each line of its input names the
process group that is running now, or is 0. The input ends when the owner does.
"""

import contextlib
import os
import shutil
import signal
import sys


def main() -> None:
    # Leave the owner's process tree, which may be killed as a whole.
    if os.fork():
        return
    group = 0
    for line in sys.stdin:
        group = int(line)
    if group:
        with contextlib.suppress(OSError):
            os.killpg(group, signal.SIGKILL)
    shutil.rmtree(sys.argv[1], ignore_errors=True)


if __name__ == "__main__":
    main()
