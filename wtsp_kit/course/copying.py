"""Copy the course into a learner's folder without ever losing their work."""

import hashlib
import json
import os
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..files.bundled import COURSE_FOLDERS, course_root
from ..files.saving import save_all

# The checksum of each file as it was handed out, which tells an outdated file from an edited one.
RECORD = ".wtsp-kit.json"
EXPORT_RECORD = ".wtsp-kit-export.json"


def files_in(folder: Path, parts: Iterable[str] = ("",), hidden: bool = False) -> set[str]:
    """The files under these parts of `folder`. A link to a folder counts as one, and is not entered."""

    def counts(name: str) -> bool:
        return hidden or not name.startswith((".", "__pycache__"))

    found = []
    for part in parts:
        for place, folders, files in os.walk(folder / part):
            folders[:] = filter(counts, folders)
            found += [Path(place, name) for name in files + folders if counts(name)]
    return {
        path.relative_to(folder).as_posix()
        for path in found
        if path.is_file() or (path.is_dir() and path.is_symlink())
    }


def course_files(root: Path) -> Iterator[Path]:
    """The course's files, relative to `root`.

    An installed course is all that its wheel holds, a lecturer's pictures and slides too. In a
    checkout, subfolders hold a user's own work, and are left out.
    """
    if is_checkout(root):
        names = {name for name in files_in(root, COURSE_FOLDERS) if name.count("/") == 1}
    else:
        names = files_in(root)
    return (Path(name) for name in sorted(names) if (root / name).is_file())


def is_checkout(folder: Path) -> bool:
    return (folder / "wtsp_kit" / "cli.py").is_file()


def kit_files() -> list[str]:
    """The course's files as the kit ships them. In a checkout, what git does not track is a user's."""
    names = [name.as_posix() for name in course_files(course_root())]
    tracked = listed_by_git()
    if tracked is None:
        return names
    return [name for name in names if name in tracked]


def listed_by_git(*options: str) -> set[str] | None:
    """What `git ls-files` says of the kit's checkout, or None if there is no git to ask."""
    if not (course_root() / ".git").exists():
        return None
    try:
        listing = subprocess.check_output(["git", "ls-files", "-z", *options], cwd=course_root())
    except (OSError, subprocess.CalledProcessError):
        return None
    return {os.fsdecode(name) for name in listing.split(b"\0") if name}


def copy_course(source: Path, folder: Path) -> list[Path]:
    """Add missing files and update unchanged ones. Returns the changed files, which are kept.

    The files and their record are saved together or not at all. An exported course is left as
    its lecturer made it.
    """
    if folder.resolve() == source.resolve() or (folder / EXPORT_RECORD).exists():
        return []
    folder.mkdir(parents=True, exist_ok=True)
    recorded = read_record(folder / RECORD)
    handed_out = dict(recorded)
    kept = []
    updates = {}
    for name in course_files(source):
        fresh = (source / name).read_bytes()  # the bytes alone: the install may be read-only
        target = folder / name
        if not (target.is_file() and target.read_bytes() == fresh):
            if _holds_work(target, fresh, recorded.get(name.as_posix())):
                kept.append(name)
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            updates[target] = fresh
        handed_out[name.as_posix()] = checksum(fresh)
    if handed_out != recorded:
        updates[folder / RECORD] = record_of(handed_out)
    save_all(updates, overwrite=True)
    return kept


def _holds_work(target: Path, fresh: bytes, checksum_handed_out: str | None) -> bool:
    if target.is_symlink() or not target.is_file():
        return os.path.lexists(target)
    present = target.read_bytes()
    was_cut_short = target.suffix == ".ipynb" and fresh.startswith(present)
    return checksum(present) != checksum_handed_out and not was_cut_short


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def record_of(checksums: dict[str, str], **more: Any) -> bytes:
    record = {"format": 1, "sha256": checksums, **more}
    return json.dumps(record, indent=1, sort_keys=True).encode()


def read_record(path: Path, part: str = "sha256") -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes())[part])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # with no record, every file that differs counts as the learner's
