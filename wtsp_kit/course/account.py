"""The account that an export gives, so that a lecturer can check it before the site goes up."""

from collections.abc import Collection, Iterable
from pathlib import Path

from ..files.bundled import course_root
from .copying import is_checkout, kit_files, listed_by_git
from .selection import Selection
from .withholding import mentions_an_answer
from .writing import announce, print_list


def print_account(selection: Selection, course: Path, students: bool, has_wheel: bool) -> None:
    """Print what is left out, all that is published and not the kit's, and the solutions' fate."""
    unexplained = [name for name, reason in selection.left_out.items() if not reason]
    explained = {name: reason for name, reason in selection.left_out.items() if reason}
    announce("Left out (--include publishes a file)", unexplained, [*selection.files, *explained])
    print_list("Left out, for a reason", [f"{name}: {why}" for name, why in explained.items()])

    vouched_for = _surely_the_kits()
    edited = {name for name in vouched_for & selection.files.keys() if _is_edited(course, name)}
    added = selection.files.keys() - vouched_for
    print_list("Published, and not the kit's", [*added, *(f"{name} (edited)" for name in edited)])
    if has_wheel:
        strays = listed_by_git("--others", "--exclude-standard", "wtsp_kit")
        print_list("Published in the wheel, and not tracked by git", strays or [])

    if students:
        _print_solutions(selection, own=added | edited)


def _surely_the_kits() -> set[str]:
    """In a checkout the course is edited in place, and only git can tell what is the kit's."""
    if not is_checkout(course_root()):
        return set(kit_files())
    modified = listed_by_git("--modified")
    if modified is None:
        return set()
    return set(kit_files()) - modified


def _is_edited(course: Path, name: str) -> bool:
    return (course / name).read_bytes() != (course_root() / name).read_bytes()


def _print_solutions(selection: Selection, own: Collection[str]) -> None:
    counts = {name: found.removed for name, found in selection.findings.items() if found.removed}
    print(f"Solutions removed: {sum(counts.values())}")
    for name in sorted(counts):
        print(f"  {name}: {counts[name]}")
    print_list("Published, although it looks like a solution", _suspects(selection, own))


def _suspects(selection: Selection, own: Collection[str]) -> Iterable[str]:
    for name, findings in selection.findings.items():
        if name in own and mentions_an_answer(name):
            yield f"{name}: by its name"
        if name in own or name.endswith(".ipynb"):  # the kit's manual only speaks of solutions
            yield from (f"{name}: {suspect}" for suspect in findings.suspects)
