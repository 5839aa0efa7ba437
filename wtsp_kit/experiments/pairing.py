"""Finding the solution files in a folder, and the instance that each belongs to."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..files.kinds import file_kind
from ..files.text import load_text

_END_OF_WORD = re.compile(r"[\W_]|$")


class Pairing(NamedTuple):
    """A solution file, its `name` from the folder that was given, and the instances that claim it."""

    name: str
    path: Path
    instances: list[Path]


def pairings(instances: Path, solutions: Path) -> list[Pairing]:
    """Every file in `solutions` that is no instance. Two files are paired whatever their names."""
    instance_files = _files(instances)
    solution_files = _files(solutions)
    if instances.is_file() and solutions.is_file():
        return [Pairing(solutions.name, solutions, [instances])]

    by_stem: dict[str, dict[str, Path]] = defaultdict(dict)
    for path in instance_files.values():
        by_stem[path.stem].setdefault(os.path.realpath(path), path)  # two links, but one file

    @cache
    def problems_called(stem: str) -> list[Path]:
        return [path for path in by_stem[stem].values() if _is_problem(path)]

    found = []
    for name, path in solution_files.items():
        claims = filter(None, map(problems_called, beginnings(path.name)))
        owners: list[Path] = next(claims, [])
        if os.path.realpath(path) not in map(os.path.realpath, owners):
            found.append(Pairing(name, path, owners))
    return found


def beginnings(name: str) -> list[str]:
    """The instance names that would claim a file, longest first. a_1 does not claim a_10.txt."""
    return [name[: end.start()] for end in _END_OF_WORD.finditer(name)][::-1]


def _files(root: Path) -> dict[str, Path]:
    """A file, or all in a folder and below it that are not hidden, each by its name from there."""
    if root.is_file():
        return {root.name: root}
    if not root.is_dir():
        raise ValueError(f"there is no file or folder {root}")
    return {path.relative_to(root).as_posix(): path for path in _walk(root, above=())}


def _walk(folder: Path, above: tuple[Path, ...]) -> Iterator[Path]:
    """Links are followed, but not in a circle. What cannot be opened counts as a file, to be named."""
    if folder.resolve() in above:
        return
    for path in sorted(folder.iterdir()):
        if path.name.startswith("."):
            continue
        if os.path.isdir(path) and os.access(path, os.R_OK | os.X_OK):
            yield from _walk(path, (*above, folder.resolve()))
        else:
            yield path


def _is_problem(path: Path) -> bool:
    """Solutions are often called .ttp, and problems .txt. A broken .ttp counts, to be named."""
    with suppress(ValueError, OSError):
        if path.is_file() and (kind := file_kind(load_text(path))) in ("problem", "solution"):
            return kind == "problem"
    return path.suffix.lower() == ".ttp"
