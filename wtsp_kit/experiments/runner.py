"""Long runs. Rows are saved as they come, and a run that was stopped can go on."""

import csv
import io
import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..files.saving import OverwriteError, require_absent, save_all
from ..model.checks import whole_number
from ..model.progress import progress
from .journal import Journal, digest, file_digest
from .rows import Row, table_bytes
from .workers import orderly_exit_on_sigterm, outcomes

Tables = list[list[Row]]

# The first release that gave today's results. Raising it has every journal's jobs done again.
RESULTS_SINCE = "0.3.0"
# A CSV is rewritten once it has grown by this share, so that all rewriting takes linear time.
_GROWTH_BETWEEN_SAVES = 0.1
_DIED = (
    "the process that worked on this died, perhaps for lack of memory; run again with one worker"
)
_PART_NUMBER = re.compile(r" #\d+$")


class Job(NamedTuple):
    """One piece of a long run.

    Attributes:
        names: the cells that name its rows. Parts of one file end in " #1", " #2" and so on.
        work: gives its rows for each file of the `Ledger`. If it fails, they are `names` and an error.
        inputs: it is run again only when these change. A `Path` stands for its content.
        reuse: brings its rows from the journal up to date, or returns None to have it run again.
    """

    names: Row
    work: Callable[[], Tables]
    inputs: tuple[Any, ...] = ()
    reuse: Callable[[Tables], Tables | None] = lambda tables: tables


class Ledger:
    """CSV files in the making, with their `Journal`.

    A file that the journal does not know is the user's, and is not replaced. Nor is one whose rows
    belong to another study.

    Args:
        paths: the files.
        overwrite: replace them all the same, and begin anew, as when they have all been deleted.
        columns: the columns to write. If none are given, all that the rows have.
        sources: the files or folders that the study reads.
        setting: what else makes it another study, if that changes.
    """

    def __init__(
        self,
        paths: list[Path],
        overwrite: bool,
        columns: Sequence[str] = (),
        sources: Sequence[Path] = (),
        setting: str = "",
    ) -> None:
        self.paths = paths
        self.columns = columns
        self.origin = {
            "sources": [_seen_from(paths[0].parent, source) for source in sources],
            "setting": setting,
        }
        self.journal = Journal(beside=paths[0])
        self.resumes = (
            not overwrite and self.journal.path.is_file() and any(map(Path.exists, paths))
        )
        if self.resumes:
            self.journal.load()
        self.given_up = {path: file_digest(path) for path in paths if overwrite}
        self._require_ours()

    def fill(
        self,
        label: str,
        jobs: list[Job],
        workers: int | None,
        on_done: Callable[[Tables], None] = lambda tables: None,
    ) -> Tables:
        """Do the jobs that the journal lacks, and return each file's rows in the order of `jobs`.

        With 0 `workers`, all runs in this process. `on_done` is given the rows of each job that
        has succeeded, now or in an earlier run.
        """
        if workers is not None:
            workers = whole_number(workers, "workers")
        keys = _keys(jobs)
        if self.resumes:
            self._require_same_study(jobs, keys)
        done = self._from_journal(jobs, keys)
        self._begin(done)
        for tables in done.values():
            on_done(tables)

        missing = {number: job.work for number, job in enumerate(jobs) if number not in done}
        saved = len(done)
        try:
            with (
                orderly_exit_on_sigterm(),
                progress(label, len(jobs), always=True) as advance,
                closing(outcomes(missing, workers)) as finished,
            ):
                advance(len(done))
                for number, outcome in finished:
                    try:
                        done[number] = outcome()
                    except Exception as error:  # it stays out of the journal, and is tried again
                        failure = jobs[number].names | {"error": _cause(error)}
                        done[number] = [[failure] for _ in self.paths]
                    else:
                        self.journal.note(keys[number], done[number])
                        on_done(done[number])
                    if len(done) >= saved * (1 + _GROWTH_BETWEEN_SAVES):
                        with suppress(
                            PermissionError
                        ):  # a look at it in Excel must not end the run
                            self._save(done)
                        saved = len(done)
                    advance(1)
        except BaseException:  # Ctrl-C too
            with suppress(OSError):
                self._save(done)
            raise
        return self._save(done)

    def _from_journal(self, jobs: list[Job], keys: list[str]) -> dict[int, Tables]:
        done = {}
        for number, (job, key) in enumerate(zip(jobs, keys, strict=True)):
            if key in self.journal.entries and (tables := job.reuse(self.journal.entries[key])):
                self.journal.note(key, tables)
                done[number] = tables
        return done

    def _begin(self, done: dict[int, Tables]) -> None:
        self.journal.path.parent.mkdir(parents=True, exist_ok=True)
        self._save(done)
        if not self.resumes:  # only now: if saving is refused, the old files keep their journal
            self.journal.drop_unloaded()
        self.journal.note("origin", self.origin)

    def _save(self, done: dict[int, Tables]) -> Tables:
        tables: Tables = [[] for _ in self.paths]
        for number in sorted(done):
            for table, rows in zip(tables, done[number], strict=True):
                table += rows
        contents = [table_bytes(rows, self.columns) for rows in tables]
        self._require_ours()
        for data in contents:
            self.journal.note_version(data)
        save_all(dict(zip(self.paths, contents, strict=True)), overwrite=True)
        return tables

    def _require_ours(self) -> None:
        for path in self.paths:
            if not (self.journal.knows(path) or self.given_up.get(path) == file_digest(path)):
                require_absent([path])

    def _require_same_study(self, jobs: list[Job], keys: list[str]) -> None:
        """Refuse to drop a saved result, or to put another study's in its place."""
        # Older journals have no origin, and knew no setting.
        earlier = self.journal.entries.get("origin", self.origin | {"setting": ""})
        if earlier == self.origin:
            keeping = jobs
            cause = "that this run does not have"
        else:  # a folder that has only moved still gives the same keys
            keeping = [j for j, key in zip(jobs, keys, strict=True) if key in self.journal.entries]
            cause = "from other files"
        name_columns = list(dict.fromkeys(column for job in jobs for column in job.names))
        kept = set(_names(_read(table_bytes([job.names for job in keeping])), name_columns))
        if earlier["setting"] != self.origin["setting"]:
            kept = set()
            cause = f"made without {self.origin['setting']}"
            if earlier["setting"]:
                cause = f"made with {earlier['setting']}"
        for path in filter(Path.exists, self.paths):
            results = [row for row in _read(path.read_bytes()) if _has_result(row, name_columns)]
            if lost := [name for name in _names(results, name_columns) if name not in kept]:
                raise OverwriteError(
                    f"{path} holds results {cause}, which would be lost ({len(lost):,} of its rows, "
                    f"such as {', '.join(lost[0])}); choose another name, or pass overwrite=True"
                )


def _keys(jobs: list[Job]) -> list[str]:
    """The key of each job in the journal."""
    content_of = cache(file_digest)
    keys = []
    for job in jobs:
        inputs = [content_of(part) if isinstance(part, Path) else part for part in job.inputs]
        keys.append(digest(repr((RESULTS_SINCE, job.names, inputs)).encode()))
    return keys


def _seen_from(folder: Path, source: Path) -> str:
    """A relative path, so that a study may be moved as a whole."""
    try:
        return Path(os.path.relpath(source.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return source.resolve().as_posix()


def _read(table: bytes) -> list[Row]:
    return list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"), newline="")))


def _names(rows: list[Row], name_columns: list[str]) -> list[tuple[str, ...]]:
    return [tuple(_PART_NUMBER.sub("", row.get(name, "")) for name in name_columns) for row in rows]


def _has_result(row: Row, name_columns: list[str]) -> bool:
    return any(cell for column, cell in row.items() if column not in (*name_columns, "error"))


def _cause(error: Exception) -> str:
    if isinstance(error, BrokenExecutor):
        return _DIED
    return str(error) if isinstance(error, ValueError | OSError) else repr(error)
