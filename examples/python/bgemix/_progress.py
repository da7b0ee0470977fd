"""A progress bar on standard error, for a terminal or a notebook."""

import contextlib
import sys
import time
from typing import Callable, Iterator, Union

# A function of the share done; True for a bar; False for none; None for a bar if somebody watches.
Progress = Union[Callable[[float], object], bool, None]

_WIDTH = 30
# A bar that nobody asked for waits so long, so that quick fits print nothing.
_PATIENCE_SECONDS = 1.0


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


@contextlib.contextmanager
def reporting(progress: Progress, title: str) -> Iterator[Callable[[float], object]]:
    """Gives the function to call with the share done."""
    if callable(progress) or not (_is_watched() if progress is None else progress):
        yield progress if callable(progress) else lambda share: None
        return
    start, shown = time.monotonic(), ""

    def draw(share: float) -> None:
        nonlocal shown
        seconds = time.monotonic() - start
        line = f"\r{title} [{'#' * int(share * _WIDTH):.<{_WIDTH}}] {share:4.0%} {seconds:.0f} s"
        if line != shown and (progress or seconds > _PATIENCE_SECONDS):
            print(line, end="", file=sys.stderr, flush=True)
            shown = line

    try:
        yield draw
    finally:
        if shown:
            print(file=sys.stderr, flush=True)
