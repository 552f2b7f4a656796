"""Tells a terminal what is being done, once a run has lasted a second."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE = 1.0
_step = ""
_showing = False
_timer: threading.Timer | None = None


def step(label: str) -> None:
    global _step
    _step = label
    if _showing:
        _show()


@contextmanager
def shown() -> Iterator[None]:
    """Whole lines are printed, not a spinner, because git may ask for a passphrase meanwhile."""
    global _timer
    _timer = threading.Timer(_PATIENCE, _show)
    if sys.stderr.isatty():
        _timer.start()
    try:
        yield
    finally:
        stop()


def stop() -> None:
    """No more steps are shown, as none may be while a question waits for its answer."""
    global _showing
    if _timer:
        _timer.cancel()
    _showing = False


def _show() -> None:
    global _showing
    _showing = True
    if _step:
        print(f"{_step}...", file=sys.stderr, flush=True)
