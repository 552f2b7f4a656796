"""Runs the command that the inputs name, and tells the runner what came of it."""

import sys
import traceback

from semrel.action import checking, releasing, runner
from semrel.action.inputs import read_inputs
from semrel.action.report import Report, failure
from semrel.errors import SemrelError

_COMMANDS = {"check": checking.check, "next": releasing.next_version, "bump": releasing.release}


def main() -> int:
    report = _run()
    runner.deliver(report)
    return report.exit_code


def _run() -> Report:
    try:
        inputs = read_inputs()
        return _COMMANDS[inputs.command](inputs)
    except SemrelError as error:
        return failure(error)
    except Exception as error:  # Even then the outputs are set, and the trace is not taken for commands.
        fault = SemrelError(f"semrel failed unexpectedly: {error!r}", "The log has the trace.")
        return failure(fault)._replace(log=traceback.format_exc().splitlines())


if __name__ == "__main__":
    sys.exit(main())
