"""Output. Results go to stdout and all else to stderr, and users' text is never taken for a control code."""

import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TextIO

from semrel import progress
from semrel.errors import SemrelError

_COLOURS = {"bold": "1", "dim": "2", "red": "31", "green": "32", "yellow": "33", "cyan": "36"}
_CONTROLS = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\udc80-\udcff]")


class Styled(str):
    """Text that is safe to print as it is."""


def run(command: Callable[[], int]) -> int:
    """The command's exit code. A user's mistake gets a message, never a traceback."""
    # A run is short and makes little garbage, yet looking for it, mostly at exit, took a quarter of the time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe or a file gets UTF-8, whatever the system's code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        with progress.shown():
            status = command()
        sys.stdout.flush()
    except SemrelError as error:
        report(error)
        return error.exit_code
    except KeyboardInterrupt:
        say("Interrupted.")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        report(SemrelError(f"{error.filename or 'The system refused'}: {error.strerror}."))
        return 1
    except MemoryError:
        report(SemrelError("semrel ran out of memory.", "Give it more, or exclude the largest packages."))
        return 1
    return status


def report(error: SemrelError, label: str = "error") -> None:
    first, *rest = error.message.split("\n")
    say(paint(f"{label}:", "red" if label == "error" else "yellow", sys.stderr), " ", first)
    for line in [*rest, *(error.remedy.split("\n") if error.remedy else [])]:
        say("  ", line.removesuffix("\r"))


def note(text: str, label: str = "note") -> None:
    say(paint(f"{label}:", "yellow", sys.stderr), " ", text)


def say(*pieces: str) -> None:
    sys.stdout.flush()
    print(*map(safe, pieces), sep="", file=sys.stderr)


def show(*pieces: str) -> None:
    print(*map(safe, pieces), sep="")


def show_json(value: object) -> None:
    import json

    print(json.dumps(value, indent=2))


def show_table(heading: Sequence[str], rows: Iterable[Sequence[str]], spare: int | None = None) -> None:
    """The column `spare` is left out where a terminal is too narrow."""
    cells = [[safe(cell) for cell in row] for row in (heading, *rows)]
    lines = _aligned(cells)
    if (
        spare is not None
        and sys.stdout.isatty()
        and max(map(len, lines)) > os.get_terminal_size().columns > 0
    ):
        lines = _aligned([row[:spare] + row[spare + 1 :] for row in cells])
    print(paint(lines[0], "bold"), *lines[1:], sep="\n")


def _aligned(cells: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def safe(text: str) -> str:
    return text if isinstance(text, Styled) else _CONTROLS.sub(lambda control: ascii(control[0])[1:-1], text)


def paint(text: str, colour: str, stream: TextIO | None = None) -> Styled:
    plain = (
        os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb" or not (stream or sys.stdout).isatty()
    )
    return Styled(safe(text) if plain else f"\x1b[{_COLOURS[colour]}m{safe(text)}\x1b[0m")
