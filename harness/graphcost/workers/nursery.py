"""An interpreter that loads graphcost once, and then forks a worker for each task.

It runs no user's code itself, so each worker starts as clean as a new interpreter would.
"""

import functools
import importlib
import os
import pickle
import signal
import socket
import subprocess
import sys
import weakref
from collections.abc import Callable
from tempfile import TemporaryFile

from graphcost.errors import SubjectError
from graphcost.workers import worker
from graphcost.workers.worker import Channels

MEMORY_LIMIT = 2 * 2**30
# Counts must not depend on the hash seed, nor times on a maths library's threads.
ENVIRONMENT = {
    "PYTHONHASHSEED": "0",
    "PYTHONDONTWRITEBYTECODE": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "PYTHONUNBUFFERED": "",  # or each line that the code prints is a system call
    "MPLBACKEND": "Agg",
}
_START = "import sys; from graphcost.workers.nursery import main; main(*sys.argv[1:])"
_WORD = 8  # the bytes of a message, which is a process's number or its exit status


def _packed(number: int) -> bytes:
    return number.to_bytes(_WORD, signed=True)


def _close(line: socket.socket, process: subprocess.Popen[bytes]) -> None:
    line.close()
    process.kill()
    process.wait()


class Nursery:
    def __init__(self, *modules: str) -> None:
        """It loads these while the caller goes on."""
        self.line, theirs = socket.socketpair()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), *modules],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | ENVIRONMENT,
                start_new_session=True,
            )
        weakref.finalize(self, _close, self.line, self.process)

    def _ask(self, number: int, *descriptors: int) -> int | None:
        """None if it has died."""
        try:
            socket.send_fds(self.line, [_packed(number)], descriptors)
            answer = self.line.recv(_WORD, socket.MSG_WAITALL)
        except ConnectionError:
            return None
        except BaseException:  # its answer would be taken for that of the next question
            self.process.kill()
            self.process.wait()
            raise
        return int.from_bytes(answer, signed=True) if answer else None

    def start(self, function: Callable[[], object], channels: Channels) -> int:
        """The number of a new worker, which has this process's folder and environment."""
        with TemporaryFile() as request:
            module = getattr(function, "func", function).__module__
            pickle.dump((module, os.getcwd(), os.environ | ENVIRONMENT), request)
            pickle.dump(function, request)
            request.seek(0)
            if (pid := self._ask(0, request.fileno(), *channels)) is None:
                raise SubjectError(f"no worker could be started with {sys.executable}")
        return pid

    def wait(self, pid: int) -> int:
        """Its exit status. Until it is asked for, the worker's number is not given to another."""
        status = self._ask(pid)
        return -signal.SIGKILL if status is None else status


_shared: dict[object, Nursery] = {}


def shared_nursery(*modules: str) -> Nursery:
    """Another is started only if it has died, or Python would now start differently."""
    settings = frozenset(each for each in os.environ.items() if each[0].startswith("PYTHON"))
    key = settings, os.getpid(), "PYTHONPATH" in os.environ and os.getcwd()
    if key not in _shared or _shared[key].process.poll() is not None:
        _shared.clear()
        _shared[key] = Nursery(*modules)
    return _shared[key]


def _forked(line: socket.socket, task: int, *channels: int) -> int:
    with os.fdopen(task, "rb") as request:
        module, folder, environment = pickle.load(request)
        importlib.import_module(module)
        if (pid := os.fork()) == 0:
            line.close()
            os.setsid()
            os.chdir(folder)
            os.environ.clear()
            os.environ.update(environment)
            worker.limit_memory(MEMORY_LIMIT)
            worker.serve(functools.partial(_run, request.read()), Channels(*channels))
    for each in channels:
        os.close(each)
    return pid


def _run(pickled: bytes) -> object:
    return pickle.loads(pickled)()


def main(descriptor: str, *modules: str) -> None:
    del sys.argv[1:]
    line = socket.socket(fileno=int(descriptor))
    for name in modules:
        importlib.import_module(name)
    while True:
        word, descriptors, *_ = socket.recv_fds(line, _WORD, 1 + len(Channels._fields))
        if not word:
            return
        if descriptors:
            line.sendall(_packed(_forked(line, *descriptors)))
        else:
            line.sendall(_packed(worker.exit_status(int.from_bytes(word))))
