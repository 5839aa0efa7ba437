"""Saving so that nothing is lost: a file is written whole, or the old one stays as it was."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .text import FilePath


class OverwriteError(FileExistsError, ValueError):
    """The file to be written exists, and `overwrite=True` was not given."""


def user_path(text: FilePath) -> Path:
    """A path as typed or pasted into a box. `~/case` is in the home folder; `~case` is a name."""
    name = os.fspath(text).strip().strip('"')
    if not name or "\0" in name:
        raise ValueError(f"{name!r} is not a file name")
    path = Path(name)
    return path.expanduser() if path.parts[:1] == ("~",) else path


def require_absent(paths: Iterable[FilePath]) -> None:
    for path in paths:
        if os.path.lexists(path):
            raise OverwriteError(
                f"{path} already exists; choose another name, or pass overwrite=True"
            )


def save_bytes(path: FilePath, data: bytes, overwrite: bool = False) -> None:
    if overwrite and (Path(path).is_char_device() or Path(path).is_fifo()):
        Path(path).write_bytes(data)  # such as /dev/stdout, which must not be replaced by a file
    else:
        save_all({path: data}, overwrite)


def save_all(files: Mapping[Any, bytes], overwrite: bool = False) -> None:
    """Save every {path: bytes}, or none. Each is written beside its place, and then renamed."""
    if not overwrite:
        require_absent(files)
    drafts = [_Draft(path) for path in files]
    if len({draft.target for draft in drafts}) < len(drafts):
        raise ValueError(f"two of {', '.join(map(str, files))} are one and the same file")
    try:
        for draft, data in zip(drafts, files.values(), strict=True):
            draft.write(data, keep_old=len(drafts) > 1)
        for draft in drafts:
            draft.place(overwrite)
    except BaseException as error:  # Ctrl-C too
        for begun in drafts:
            with suppress(OSError):  # an old file that cannot be put back stays beside its place
                begun.undo()
        if isinstance(error, OSError) and error.errno:  # name the user's file, and not its draft
            raise OSError(error.errno, error.strerror, os.fspath(draft.path)) from None
        raise
    for draft in drafts:
        draft.tidy()


class _Draft:
    """One file on its way: `new` holds its bytes, and `old` those that `undo` puts back."""

    def __init__(self, path: FilePath) -> None:
        self.path = path
        self.target = Path(os.path.realpath(path))  # a link stays a link
        self.new = self.target.parent / f".saving-{os.urandom(6).hex()}"
        self.old = self.new.with_suffix(".old")
        self.existed = os.path.exists(self.target)
        self.placed = False

    def write(self, data: bytes, keep_old: bool) -> None:
        if self.target.is_dir():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if self.existed and not (self.target.is_file() and os.access(self.target, os.W_OK)):
            raise OSError(errno.EACCES, "Permission denied, as the file is read-only")
        with self.new.open("xb") as file:
            if self.existed:
                with suppress(OSError):  # some disks have no permissions
                    shutil.copymode(self.target, self.new)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if self.existed and keep_old and not _linked(self.target, self.old):
            with _advising_to_close():
                shutil.copy2(self.target, self.old)

    def place(self, overwrite: bool) -> None:
        # Unlike a rename, a link fails if another program has taken the name meanwhile.
        if overwrite or not _linked(self.new, self.target):
            if not overwrite:
                require_absent([self.path])
            with _advising_to_close():
                self.new.replace(self.target)
        self.placed = True

    def undo(self) -> None:
        if self.placed and self.existed:
            self.old.replace(self.target)
        elif self.placed:
            self.target.unlink()
        self.tidy()

    def tidy(self) -> None:
        for path in (self.new, self.old):
            with suppress(OSError):
                path.unlink()


@contextmanager
def _advising_to_close() -> Iterator[None]:
    """Of a file that a program holds open, Windows and its shared disks say only "denied" or "busy"."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EBUSY):
            raise
        advice = "If the file is open in Excel or another program, close it and try again"
        raise OSError(error.errno, f"{str(error.strerror).rstrip('.')}. {advice}") from error


def _linked(path: Path, second_name: Path) -> bool:
    try:
        os.link(path, second_name)
    except (OSError, AttributeError):  # memory sticks and browsers have no hard links
        return False
    return True
