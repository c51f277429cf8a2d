"""Watching other processes, so that a test acts on their progress and not on the clock."""
import os
import signal
import time
from pathlib import Path

from program import HUNG_AFTER


def status_of(pid):
    """The fields of /proc/PID/stat from the third on; none if the process has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def is_running(pid):
    return status_of(pid)[:1] not in ([], ["Z"], ["X"])


def children_of(parent):
    everyone = map(int, filter(str.isdigit, os.listdir("/proc")))
    return sorted(pid for pid in everyone if status_of(pid)[1:2] == [str(parent)])


def seconds_used(pid):
    return sum(map(int, status_of(pid)[11:13])) / os.sysconf("SC_CLK_TCK")


def catches_interrupts(pid):
    return bool(int(status_of(pid)[31]) >> (signal.SIGINT - 1) & 1)


def wait_until(has_happened, process=None):
    deadline = time.monotonic() + HUNG_AFTER
    while not has_happened():
        assert (process is None or process.poll() is None) and time.monotonic() < deadline
        time.sleep(0.005)
