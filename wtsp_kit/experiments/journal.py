"""The hidden file beside a long run's CSV, from which the run can go on.

Each line is a JSON object with one entry. Its key is a finished job's, with that job's rows; or the
digest of a file as the run wrote it, with an empty list; or "origin".
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def file_digest(path: Path) -> str:
    """The digest of a file's content, or "" if there is none to read."""
    is_readable = os.path.isfile(path) and os.access(path, os.R_OK)
    return digest(path.read_bytes()) if is_readable else ""


class Journal:
    """The journal of the file `beside`. It starts with no `entries`, until `load` reads them."""

    def __init__(self, beside: Path) -> None:
        self.path = beside.with_name(f".{beside.name}.journal")
        self.entries: dict[str, Any] = {}

    def load(self) -> None:
        for line in self.path.read_bytes().splitlines():
            with suppress(ValueError, TypeError):  # a crash may have cut it short
                self.entries |= json.loads(line)

    def note(self, key: str, value: Any) -> None:
        if self.entries.get(key) != value:
            with self.path.open("a", encoding="ascii") as file:
                file.write(_line(key, value))
            self.entries[key] = value

    def note_version(self, data: bytes) -> None:
        """Remember that a file with this content is the run's, and may be replaced."""
        self.note(digest(data), [])

    def knows(self, path: Path) -> bool:
        """Whether the file is as the run wrote it."""
        return file_digest(path) in self.entries

    def drop_unloaded(self) -> None:
        """Leave only the present `entries` in the file."""
        lines = [_line(key, value) for key, value in self.entries.items()]
        self.path.write_text("".join(lines), encoding="ascii")


def _line(key: str, value: Any) -> str:
    return "\n" + json.dumps(
        {key: value}
    )  # the break comes first, to end a line that was cut short
