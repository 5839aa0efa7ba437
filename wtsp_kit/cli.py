"""The `wtsp-kit` command."""

import argparse
import io
import os
import signal
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

from . import __version__
from .course.copying import copy_course
from .files.bundled import course_root
from .files.datasets import problem_files, write_shipped_problems

FIRST_LESSON = "notebooks/00_welcome.ipynb"
INTERRUPTED = 130  # the status by which a shell reports Ctrl-C


def main(arguments: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows code page lacks most signs
    options = _parse(sys.argv[1:] if arguments is None else arguments)
    try:
        return options.action(options) or 0
    except (ValueError, OSError) as error:
        print(f"wtsp-kit: {error}".replace("overwrite=True", "--overwrite"), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        if options.command in ("tables", "score"):
            print("Stopped. To go on, run it again without --overwrite.", file=sys.stderr)
        return INTERRUPTED


def _parse(arguments: list[str]) -> argparse.Namespace:
    own = arguments
    if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
        # Everything from the first option on is Jupyter's, so that "--port 9" names no folder.
        own = list(takewhile(lambda word: not word.startswith("-"), arguments))
    options = _parser().parse_args(own)
    options.jupyter_options = arguments[len(own) :]
    return options


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="wtsp-kit", description="A course on the weighted TSP.")
    parser.add_argument("--version", action="version", version=f"wtsp-kit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose)

    _define_lab(command("lab", "copy the course into a folder and open it in JupyterLab"))
    _define_export(command("export", "write the course as a website"))
    _define_sheets(command("sheets", "write a sheet of problems for each student, and a key"))
    _define_tables(
        command("tables", "rerun the paper's tables, measure S5's true gaps, and save all as CSV")
    )
    _define_score(
        command(
            "score", "score thief solutions: what a better packing, or a better tour, would gain"
        )
    )
    _define_data(command("data", "generate the shipped instances"))
    return parser


def _add_folder(command: argparse.ArgumentParser, default: str) -> None:
    command.add_argument(
        "folder", nargs="?", type=Path, default=Path(default), help=f"default: {default}"
    )


def _add_overwrite(command: argparse.ArgumentParser) -> None:
    command.add_argument("--overwrite", action="store_true", help="replace existing files")


def _add_workers(command: argparse.ArgumentParser) -> None:
    command.add_argument("--workers", type=int, help="processes; default: one for each core")


def _define_lab(command: argparse.ArgumentParser) -> None:
    command.set_defaults(action=_lab)
    command.usage = "wtsp-kit lab [FOLDER] [jupyter options]"
    command.epilog = "Files that you have changed are kept."
    _add_folder(command, "wtsp-course")


def _lab(options: argparse.Namespace) -> int:
    folder = options.folder.expanduser()
    if kept := copy_course(course_root(), folder):
        names = ", ".join(map(str, kept))
        print(f"Kept your version of {names}. Delete a file to get a fresh one.", flush=True)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
        *options.jupyter_options,
    ]
    if sys.platform == "win32":  # there, exec would hand the console back while Jupyter still runs
        return _wait_for(command)
    os.execv(sys.executable, command)


def _wait_for(command: list[str]) -> int:
    """Ctrl-C reaches every process of the console. It is Jupyter's to act on, and to end with."""
    previous = signal.signal(signal.SIGINT, lambda *_: None)  # SIG_IGN would be inherited
    try:
        return subprocess.call(command)
    finally:
        signal.signal(signal.SIGINT, previous)


def _define_export(command: argparse.ArgumentParser) -> None:
    command.set_defaults(action=_export)
    _add_folder(command, "site")
    _add_overwrite(command)
    command.add_argument(
        "--course", type=Path, help="a folder made by 'wtsp-kit lab', to export your own edits"
    )
    solutions = command.add_mutually_exclusive_group()
    solutions.add_argument("--students", action="store_true", help="leave out the solutions")
    solutions.add_argument(
        "--with-solutions",
        action="store_true",
        help="publish the solutions on a site that was exported with --students",
    )
    for name, purpose in (("--include", "publish these too"), ("--exclude", "hold these back")):
        command.add_argument(
            name,
            action="append",
            default=[],
            metavar="PATH",
            help=f"{purpose}: files, folders or patterns, named from the course's top",
        )
    running = command.add_mutually_exclusive_group()
    running.add_argument(
        "--run", action="store_true", help="run the lessons of --course, so that edited ones play"
    )
    running.add_argument(
        "--stills", action="store_true", help="run nothing: quick, but the pictures do not play"
    )
    running.add_argument(
        "--notebooks", action="store_true", help="write a course folder in place of a website"
    )
    command.add_argument(
        "--live", action="store_true", help="add JupyterLite, to run the lessons in the browser"
    )
    command.add_argument(
        "--pyodide", type=Path, help="as --live, but serve this copy of Pyodide with the site"
    )


def _export(options: argparse.Namespace) -> None:
    from .course.website import Run, export_site  # slow to import, and `lab` needs none of it

    course = (options.course or course_root()).expanduser()
    # In a checkout, the kit's lessons are the lecturer's edited ones.
    is_edited_in_place = options.course and course.resolve() == course_root().resolve()
    run: Run = "kit"
    if options.run:
        run = "course"
    elif options.stills or is_edited_in_place:
        run = "nothing"
    front = export_site(
        course,
        options.folder.expanduser(),
        overwrite=options.overwrite,
        run=run,
        live=options.live,
        pyodide=options.pyodide.expanduser() if options.pyodide else None,
        students=options.students,
        with_solutions=options.with_solutions,
        notebooks=options.notebooks,
        include=options.include,
        exclude=options.exclude,
    )
    print(f"Wrote {front}")
    if options.course and not (options.run or options.stills or options.notebooks):
        print(
            "None of your code was run. Where it differs from the kit's, --run makes pictures play."
        )


def _define_sheets(command: argparse.ArgumentParser) -> None:
    command.set_defaults(action=_sheets)
    command.add_argument("folder", type=Path)
    command.add_argument(
        "--topics", required=True, help="some of cost,reduction,exchange,path,star,start"
    )
    who = command.add_mutually_exclusive_group(required=True)
    who.add_argument("--roster", type=Path, help="a list of names, or a CSV with a column of them")
    who.add_argument("--count", type=int, help="this many sheets without names")
    command.add_argument("--seed", help="any text; default: a secret one, recorded in the key")
    _add_overwrite(command)


def _sheets(options: argparse.Namespace) -> None:
    from .course.sheets import write_sheets
    from .files.roster import Student, read_roster

    if options.roster:
        students = read_roster(options.roster.expanduser())
    else:
        students = [Student(name="", id=str(k + 1)) for k in range(options.count)]
    topics = [topic.strip() for topic in options.topics.split(",")]
    folder = options.folder.expanduser()
    print("\n".join(write_sheets(folder, topics, students, options.seed, options.overwrite)))


def _define_tables(command: argparse.ArgumentParser) -> None:
    command.set_defaults(action=_tables)
    _add_folder(command, "results")
    _add_overwrite(command)
    source = command.add_mutually_exclusive_group()
    source.add_argument(
        "--download", action="store_true", help="use the 25 real instances, fetched once"
    )
    source.add_argument("--instances", type=Path, help="use the .ttp files in this folder")
    command.add_argument(
        "--solutions", type=Path, help="a folder of NAME.line.txt and NAME.plane.txt baselines"
    )
    _add_workers(command)


def _tables(options: argparse.Namespace) -> None:
    from .experiments.report import rerun_tables
    from .plots import show_table

    if options.download:
        files = problem_files(None)
    else:
        files = problem_files(options.instances or course_root() / "data")
    tables = rerun_tables(
        options.folder, files, options.solutions, options.overwrite, options.workers
    )
    if not (options.download or options.instances):
        print("\nThe problems are the kit's generated ones; --download takes real ones.")
    for title, table in tables.items():
        decimals = 2 if "%" in title else None
        print(f"\n{title}\n\n{show_table(table, decimals)!r}")


def _define_score(command: argparse.ArgumentParser) -> None:
    command.set_defaults(action=_score)
    command.add_argument("instances", type=Path, help="a .ttp file, or a folder of them")
    command.add_argument(
        "solutions", type=Path, help="a file, or a folder of INSTANCE.ANYTHING.txt"
    )
    command.add_argument(
        "--output", type=Path, required=True, help="the CSV file to write or resume"
    )
    command.add_argument(
        "--overwrite", action="store_true", help="replace the file, and begin anew"
    )
    command.add_argument(
        "--effort", type=int, default=4, help="of the certificate: 1 to 5, default 4"
    )
    command.add_argument(
        "--on-line", action="store_true", help="score on the flattened map, as the paper does"
    )
    command.add_argument(
        "--save", type=Path, metavar="FOLDER", help="keep the better solutions that are found"
    )
    _add_workers(command)


def _score(options: argparse.Namespace) -> None:
    from .experiments.scoring import score_solutions, summary_of_scores

    rows = score_solutions(
        options.instances,
        options.solutions,
        options.output,
        overwrite=options.overwrite,
        workers=options.workers,
        effort=options.effort,
        on_line=options.on_line,
        save=options.save,
    )
    print(f"Wrote {options.output}: {summary_of_scores(rows)}")


def _define_data(command: argparse.ArgumentParser) -> None:
    command.set_defaults(action=_data)
    _add_folder(command, "data")
    _add_overwrite(command)


def _data(options: argparse.Namespace) -> None:
    write_shipped_problems(options.folder, options.overwrite)
