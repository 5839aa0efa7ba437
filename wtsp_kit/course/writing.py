"""Write an export, replacing and removing only what an earlier one wrote and nobody has changed."""

import os
import re
import tempfile
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from ..files.bundled import COURSE_FOLDERS, course_root
from ..files.saving import require_absent, save_bytes
from .copying import EXPORT_RECORD, RECORD, checksum, files_in, is_checkout, read_record, record_of

_PARTS_OF_A_SITE = (*COURSE_FOLDERS, "pictures", "theme", "live", "index.html", ".nojekyll")
_CHECKPOINT = re.compile(r"\.ipynb_checkpoints/([^/]*)-checkpoint")


@dataclass(frozen=True)
class Withheld:
    """What an export held back. It is on record, so that the next cannot publish it by oversight."""

    solutions: bool = False
    patterns: tuple[str, ...] = ()  # those of --exclude


def withheld_from(folder: Path) -> Withheld | None:
    """None if no export wrote `folder`, or one whose record does not say."""
    recorded = read_record(folder / EXPORT_RECORD, "withheld")
    if not recorded:
        return None
    return Withheld(bool(recorded.get("solutions")), tuple(recorded.get("patterns", ())))


def print_list(heading: str, lines: Iterable[str]) -> None:
    if lines := sorted(lines):
        print(f"{heading}:", *lines, sep="\n  ")


def announce(heading: str, names: Collection[str], others: Iterable[str]) -> None:
    """Print `names`. A folder that holds none of the `others` stands for all its files."""
    shared = {folder for name in others for folder in Path(name).parents} | {Path()}
    lines = set()
    for name in names:
        whole = [folder for folder in Path(name).parents if folder not in shared]
        lines.add(f"{whole[-1].as_posix()}/" if whole else name)
    print_list(heading, lines)


def require_room(folder: Path, names: Collection[str], course: Path, overwrite: bool) -> None:
    """Raise unless an export may write `names` into `folder`."""
    _require_no_course(folder, names, course)
    record = read_record(folder / EXPORT_RECORD)
    set_aside = _unrecorded_parts(folder)
    for name in names:
        if name.partition("/")[0] in set_aside or not os.path.lexists(folder / name):
            continue
        if not _is_as_written(folder.resolve() / name, record.get(name, "")):
            fault = "changed since" if name in record else "not written by"
            raise ValueError(
                f"{folder / name} was {fault} an export, and is never replaced."
                " Move it away, or export to another folder"
            )
    if not overwrite:
        require_absent(folder / name for name in names)


def _require_no_course(folder: Path, names: Collection[str], course: Path) -> None:
    top = folder.resolve()
    sources = {course.resolve(), course_root().resolve()}
    # `make site` writes into a checkout, beside the course's folders.
    barred = {source for source in sources if source == top or not is_checkout(source)}
    barred |= {source / part for source in sources for part in COURSE_FOLDERS}
    for place in {place for name in names for place in (top / name).resolve().parents}:
        if place in barred or (place / RECORD).exists():
            raise ValueError(
                f"{place} holds a course, and an export never writes there. Name the site's"
                " folder first, and the course after it: wtsp-kit export SITE --course COURSE"
            )


def write_export(
    folder: Path,
    files: Mapping[str, bytes | Path],
    course: Path,
    overwrite: bool,
    withheld: Withheld | None = None,
) -> None:
    require_room(folder, files, course, overwrite)
    _set_unrecorded_site_aside(folder)
    withheld = withheld or Withheld()
    old = read_record(folder / EXPORT_RECORD)
    new = {name: checksum(_content(file)) for name, file in files.items()}

    # Both editions are on record meanwhile, so that an export cut short can be run again.
    both = old | {name: f"{old.get(name, '')} {new[name]}" for name in new}
    folder.mkdir(parents=True, exist_ok=True)
    _save_record(folder, both, withheld)
    for name in sorted(files, key=lambda name: name.endswith(".html")):  # pages after their parts
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        save_bytes(folder / name, _content(files[name]), overwrite)

    others = files_in(folder, hidden=True) - new.keys() - {EXPORT_RECORD}
    stale = {name for name in others if _is_stale(folder, name, old)}
    for name in stale:
        (folder / name).unlink()
    _save_record(folder, new, withheld)

    if old:
        announce("New since the last export", _of_the_course(new.keys() - old.keys()), old)
    announce("Withdrawn", _of_the_course(stale), new)
    announce(f"Also in {folder}, though no part of this export", others - stale, new)


def _save_record(folder: Path, checksums: dict[str, str], withheld: Withheld) -> None:
    record = record_of(checksums, withheld=asdict(withheld))
    save_bytes(folder / EXPORT_RECORD, record, overwrite=True)


def _of_the_course(names: Iterable[str]) -> list[str]:
    return [name for name in names if name.partition("/")[0] in COURSE_FOLDERS]


def _content(file: bytes | Path) -> bytes:
    return file.read_bytes() if isinstance(file, Path) else file


def _is_stale(folder: Path, name: str, old: Mapping[str, str]) -> bool:
    """Whether this is a file of the last export, or Jupyter's exact copy of one."""
    original = _CHECKPOINT.sub(r"\1", name)
    return _is_as_written(folder.resolve() / name, old.get(original, ""))


def _is_as_written(path: Path, checksums: str) -> bool:
    is_plain = path.is_file() and path.resolve() == path  # a link leads to another's file
    return bool(checksums) and is_plain and checksum(path.read_bytes()) in checksums.split()


def _unrecorded_parts(folder: Path) -> list[str]:
    """The parts of a site of version 0.1, or of one that was copied without its hidden files."""
    front = folder / "index.html"
    is_site = front.is_file() and b"<title>The Weighted TSP</title>" in front.read_bytes()
    if not is_site or read_record(folder / EXPORT_RECORD):
        return []
    wheels = [path.name for path in folder.glob("wtsp_kit-*.whl")]
    return [name for name in _PARTS_OF_A_SITE if (folder / name).exists()] + wheels


def _set_unrecorded_site_aside(folder: Path) -> None:
    parts = _unrecorded_parts(folder)
    if not parts:
        return
    top = folder.resolve()
    aside = Path(tempfile.mkdtemp(prefix=f"{top.name}-old-", dir=top.parent))
    for name in parts:
        (top / name).rename(aside / name)
    print(f"{folder} had no record of its files, so the earlier site was moved to {aside}")
