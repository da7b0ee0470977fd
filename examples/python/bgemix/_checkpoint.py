"""A file that holds an unfinished fit."""

import os
import tempfile
import time
from pathlib import Path
from typing import Callable, Optional

_LEAST_SECONDS = 10.0
# Saving waits longer than that where it would otherwise take more than this share of the time.
_MOST_SHARE = 0.02


class Checkpoint:
    def __init__(self, path: "os.PathLike[str] | str", save: Callable[[], bytes]) -> None:
        self._path, self._save = Path(os.path.realpath(path)), save
        # A folder that cannot be written is better found before the fit than after it.
        tempfile.TemporaryFile(dir=self._path.parent).close()
        self._due = time.monotonic() + _LEAST_SECONDS

    def read(self) -> Optional[bytes]:
        return self._path.read_bytes() if self._path.exists() else None

    def write(self) -> None:
        """Replaces the file whole, or not at all."""
        start = time.monotonic()
        with tempfile.TemporaryDirectory(prefix=".bgemix-", dir=self._path.parent) as folder:
            with open(Path(folder, "draft"), "wb") as draft:
                draft.write(self._save())
                draft.flush()
                os.fsync(draft.fileno())
            os.replace(draft.name, self._path)
        now = time.monotonic()
        self._due = now + max(_LEAST_SECONDS, (now - start) / _MOST_SHARE)

    def write_if_due(self) -> None:
        if time.monotonic() >= self._due:
            self.write()

    def remove(self) -> None:
        self._path.unlink(missing_ok=True)
