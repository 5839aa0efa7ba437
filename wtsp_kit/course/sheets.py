"""Printable problems: a sheet for each student, and apart from the sheets a key."""

import base64
import hashlib
import json
import re
import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..drawing.encoding import png
from ..explorers.practice import picture_of
from ..files.roster import Student
from ..files.saving import require_absent, save_all
from ..files.table import rows_bytes
from ..model.progress import map_with_progress
from ..practice import Problem, known_topic, problem
from .templates import templates

_MOST_DRAWS = 1000
_ALL_SHEETS = "all-sheets.html"
_KEY = "key/key.html"
_ANSWERS = "key/answers.csv"
_SEED = "key/seed.txt"


@dataclass(frozen=True)
class Sheet:
    """One student's problems. The `code` on it leads to its key, and tells nothing of the seed."""

    student: Student
    code: str
    problems: list[Problem]

    @property
    def file(self) -> str:
        """Only plain letters of the name go into it, so that every system can hold the file."""
        letters = re.findall("[a-z0-9]+", self.student.name.lower())
        return f"sheets/{'-'.join([*letters[:4], self.code])[-80:]}.html"


def deal(students: Sequence[Student], topics: Sequence[str], seed: str) -> list[Sheet]:
    """A sheet for each student, which depends on no student of another name."""
    sheets = []
    by_name: dict[str, list[Sheet]] = defaultdict(list)
    for student in students:
        twins = by_name[student.name or student.id]  # a sheet without a name has a number
        identity = json.dumps([*student, sum(twin.student == student for twin in twins)])
        taken = {drawn for twin in twins for drawn in twin.problems}
        problems = []
        for topic in topics:
            problems.append(_other_than(taken, topic, f"{seed}/{identity}"))
            taken.add(problems[-1])  # a topic may be named twice
        sheet = Sheet(student, hashlib.sha256(identity.encode()).hexdigest()[:8], problems)
        twins.append(sheet)
        sheets.append(sheet)
    return sheets


def _other_than(taken: set[Problem], topic: str, seed: str) -> Problem:
    for attempt in range(_MOST_DRAWS):
        drawn = problem(topic, f"{seed}/{attempt}")
        if drawn not in taken:
            return drawn
    raise ValueError(f"too many students of one name to give each another {topic!r} problem")


def write_sheets(
    folder: Path,
    topics: Sequence[str],
    students: Sequence[Student],
    seed: str | None = None,
    overwrite: bool = False,
) -> list[str]:
    """Write the sheets and the key into `folder`: all files, or none. Returns what to tell the user.

    Without a `seed`, that of the key in `folder` is used again, or else a secret one is drawn.
    """
    topics = [known_topic(topic) for topic in topics]
    if not students:
        raise ValueError("there are no students to write sheets for")
    if not overwrite:  # before the slow part
        require_absent(folder / name for name in (_ALL_SHEETS, _KEY, _ANSWERS, _SEED))
    notes = []
    if seed is None and (folder / _SEED).is_file():
        seed = (folder / _SEED).read_text(encoding="utf-8").removesuffix("\n")
        notes.append("Kept the seed of the old key, so each student keeps their problems.")
    if seed is None:
        seed = secrets.token_hex(16)

    sheets = deal(students, topics, seed)
    files = {folder / name: content for name, content in _files(sheets, seed).items()}
    for path in files:
        path.parent.mkdir(parents=True, exist_ok=True)
    save_all(files, overwrite)

    for path in sorted(set(folder.glob("sheets/*.html")) - set(files)):
        notes.append(f"{path} is left from earlier, and is not in this key.")
    notes.append(f"Sheets written: {len(sheets)}. To print them all, open {folder / _ALL_SHEETS}")
    notes.append(f"Keep {folder / 'key'} to yourself: it has the solutions and the seed.")
    return notes


def _files(sheets: list[Sheet], seed: str) -> dict[str, bytes]:
    template = templates().get_template("sheets.html")
    problems = list({drawn: None for sheet in sheets for drawn in sheet.problems})
    pictures = dict(zip(problems, map_with_progress(problems, "Drawing", _picture), strict=True))

    def page(chosen: list[Sheet], title: str, is_key: bool = False) -> bytes:
        secret = seed if is_key else None
        html = template.render(sheets=chosen, title=title, pictures=pictures, seed=secret)
        return html.encode(errors="replace")

    answers = [
        [*sheet.student, sheet.code, number, drawn.topic, drawn.asked, drawn.answer_text]
        for sheet in sheets
        for number, drawn in enumerate(sheet.problems, start=1)
    ]
    columns = ["name", "id", "sheet", "problem", "topic", "asked", "answer"]
    return {
        **{sheet.file: page([sheet], f"Sheet {sheet.code}") for sheet in sheets},
        _ALL_SHEETS: page(sheets, "All sheets"),
        _KEY: page(sheets, "Key", is_key=True),
        _ANSWERS: rows_bytes(columns, answers),
        _SEED: f"{seed}\n".encode(),
    }


def _picture(drawn: Problem) -> dict[str, str]:
    """The attributes of its image."""
    picture = picture_of(drawn)
    data = base64.b64encode(png(picture.render())).decode()
    return {"src": f"data:image/png;base64,{data}", "alt": picture.description}
