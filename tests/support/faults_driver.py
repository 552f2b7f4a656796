"""Runs semrel again and again, with a fault at its Nth step: a change to a file, or the start of a process.

Each line of input is a JSON request, and gets a JSON answer. Every run is a fork, so imports are paid once.
"""

import errno
import importlib
import json
import os
import signal
import sys
import tempfile

from semrel.__main__ import main

_CHANGES = {"os.remove", "os.rename", "os.mkdir", "os.rmdir", "os.chmod", "os.chown", "os.utime", "os.fsync"}
_FIRED = b"<fault>"


def _is_step(event, args):
    if event == "open":
        path, _, flags = args
        return not isinstance(path, int) and path != os.devnull and flags & (os.O_WRONLY | os.O_RDWR)
    return event in _CHANGES or event == "subprocess.Popen"


def _arm(fault, step):
    """`kill` is SIGKILL, `interrupt` SIGINT. `fail` fails one step, and `fill` every later change too."""
    steps = 0

    def audit(event, args):
        nonlocal steps
        if not _is_step(event, args):
            return
        steps += 1
        if steps == step:
            os.write(2, _FIRED)
            if fault in ("kill", "interrupt"):
                signal.raise_signal(signal.SIGKILL if fault == "kill" else signal.SIGINT)
                return
        if steps == step or (fault == "fill" and steps > step and event != "subprocess.Popen"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(args[0]))

    # Python does not audit this call, which comes when a file is open and written but not yet in place.
    fsync = os.fsync
    os.fsync = lambda descriptor: (sys.audit("os.fsync", descriptor), fsync(descriptor))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.addaudithook(audit)


def _run(folder, args, fault, step):
    with tempfile.TemporaryFile() as output:
        if not (child := os.fork()):
            os.dup2(output.fileno(), 1)
            os.dup2(output.fileno(), 2)
            os.chdir(folder)
            sys.argv, sys.dont_write_bytecode = ["semrel", *args], True
            _arm(fault, step)
            os._exit(main())
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        output.seek(0)
        said = output.read()
    return {"code": code, "fired": _FIRED in said, "text": said.decode()}


if __name__ == "__main__":
    for module in (
        "git",
        "semrel.apply.command_steps",
        "semrel.plan.plan",
        "semrel.cli.app",
        "semrel.commands.bump",
        "semrel.formats.json",
        "semrel.ecosystems.npm",
    ):
        importlib.import_module(module)
    for line in sys.stdin:
        print(json.dumps(_run(**json.loads(line))), flush=True)
