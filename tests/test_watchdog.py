"""No worker outlives a server that was killed."""

import subprocess
import sys
from pathlib import Path

import psutil

from zicore._watchdog import ending_with_this_process

# The worker is started on a thread that then ends, as a page's is. Its job never lets go of the
# GIL, so nothing inside it can notice that the server has gone.
SERVER = """
import re, sys, threading, time
from zicore.dashboard.jobs.pool import Pool

pool = Pool()
thread = threading.Thread(target=pool.warm)
thread.start()
thread.join()
pool.watch("busy", (re.match, ("(a*)*b", "a" * 100), {}), "quick", "visitor", False)
while not pool._workers[0]._started:
    time.sleep(0.05)
print(pool._workers[0]._process.pid, flush=True)
sys.stdin.read()
"""


def has_ended(process, seconds):
    try:
        process.wait(seconds)
    except psutil.TimeoutExpired:
        return False
    return True


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_busy_worker_ends_with_a_server_that_is_killed():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    root = Path(__file__).parents[1]
    with subprocess.Popen([sys.executable, "-c", SERVER], cwd=root, **pipes) as server:
        worker = psutil.Process(int(server.stdout.readline()))
        children = psutil.Process(server.pid).children(recursive=True)
        try:
            assert not has_ended(worker, 0.3)
            server.kill()
            for _ in range(300):
                if not (left := list(filter(is_running, children))):
                    break
                psutil.wait_procs(left, 0.1)
            assert not left
        finally:
            for child in filter(is_running, children):
                child.kill()


def test_a_watch_that_is_over_leaves_the_child_alone_and_no_process_behind():
    before = set(psutil.Process().children())
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as child:
        with ending_with_this_process(child.pid):
            assert len(set(psutil.Process().children()) - before) == 2
        assert [one.pid for one in set(psutil.Process().children()) - before] == [child.pid]
        child.communicate(b"\n")
    assert child.returncode == 0
