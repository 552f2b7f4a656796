"""Runs the command that the inputs name, and tells the runner what came of it."""

import sys
import traceback

from semrel.action import checking, git_settings, releasing, runner
from semrel.action.inputs import read_inputs
from semrel.action.report import Report, failure
from semrel.errors import SemrelError

_COMMANDS = {
    "check": checking.check,
    "next": releasing.next_version,
    "bump": releasing.release,
    "pr": releasing.pull_request,
}


def main() -> int:
    with runner.commands_stopped():
        report = _run()
        runner.show_log(report)
    runner.deliver(report)
    return report.exit_code


def _run() -> Report:
    try:
        inputs = read_inputs()
        with git_settings.prepared(inputs):
            return _COMMANDS[inputs.command](inputs)
    except SemrelError as error:
        return failure(error)
    except Exception as error:  # Even then the outputs are set, and the trace is not taken for commands.
        fault = SemrelError(f"semrel failed unexpectedly: {error!r}", "The log has the trace.")
        return failure(fault)._replace(log=traceback.format_exc().splitlines())


if __name__ == "__main__":
    sys.exit(main())
