"""The `wtsp-kit` command."""

import argparse
import os
import signal
import subprocess
import sys
from pathlib import Path

from . import __version__
from .course.copying import copy_course
from .files.bundled import course_root
from .files.datasets import problem_files, write_shipped_problems

FIRST_LESSON = "notebooks/00_welcome.ipynb"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="wtsp-kit", description="A course on the weighted TSP.")
    parser.add_argument("--version", action="version", version=f"wtsp-kit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="copy the course into a folder and open it in JupyterLab",
        usage="wtsp-kit lab [FOLDER] [jupyter options]",
        description="Files that you have changed are kept.",
    )
    lab.add_argument(
        "folder", nargs="?", type=Path, default=Path("wtsp-course"), help="default: wtsp-course"
    )

    def writer(name: str, folder: str, purpose: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument(
            "folder", nargs="?", type=Path, default=Path(folder), help=f"default: {folder}"
        )
        command.add_argument("--overwrite", action="store_true", help="replace existing files")
        return command

    export = writer("export", "site", "write the course as a website")
    export.add_argument(
        "--course", type=Path, help="a folder made by 'wtsp-kit lab', to export your own edits"
    )
    export.add_argument("--students", action="store_true", help="leave out the solutions")
    for name, purpose in (("--include", "publish these too"), ("--exclude", "hold these back")):
        paths = f"{purpose}: files, folders or patterns, named from the course's top"
        export.add_argument(name, action="append", default=[], metavar="PATH", help=paths)
    running = export.add_mutually_exclusive_group()
    running.add_argument(
        "--run", action="store_true", help="run the lessons of --course, so that edited ones play"
    )
    running.add_argument(
        "--stills", action="store_true", help="run nothing: quick, but the pictures do not play"
    )
    running.add_argument(
        "--notebooks", action="store_true", help="write a course folder in place of a website"
    )
    export.add_argument(
        "--live", action="store_true", help="add JupyterLite, to run the lessons in the browser"
    )
    export.add_argument(
        "--pyodide", type=Path, help="as --live, but serve this copy of Pyodide with the site"
    )
    tables = writer(
        "tables", "results", "rerun the paper's tables, measure S5's true gaps, and save all as CSV"
    )
    source = tables.add_mutually_exclusive_group()
    source.add_argument(
        "--download", action="store_true", help="use the 25 real instances, fetched once"
    )
    source.add_argument("--instances", type=Path, help="use the .ttp files in this folder")
    tables.add_argument(
        "--solutions", type=Path, help="a folder of NAME.line.txt and NAME.plane.txt baselines"
    )
    purpose = "score thief solutions: what a better packing, or a better tour, would gain"
    score = commands.add_parser("score", help=purpose, description=purpose)
    score.add_argument("instances", type=Path, help="a .ttp file, or a folder of them")
    score.add_argument("solutions", type=Path, help="a file, or a folder of INSTANCE.ANYTHING.txt")
    score.add_argument("--output", type=Path, required=True, help="the CSV file to write or resume")
    score.add_argument("--overwrite", action="store_true", help="replace the file, and begin anew")
    score.add_argument(
        "--effort", type=int, default=4, help="of the certificate: 1 to 5, default 4"
    )
    score.add_argument(
        "--on-line", action="store_true", help="score on the flattened map, as the paper does"
    )
    score.add_argument(
        "--save", type=Path, metavar="FOLDER", help="keep the better solutions that are found"
    )
    for command in (tables, score):
        command.add_argument("--workers", type=int, help="processes; default: one for each core")
    writer("data", "data", "generate the shipped instances")
    return parser


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    jupyter_options: list[str] = []
    if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
        # Everything from the first option on is Jupyter's, so that "--port 9" names no folder.
        cut = next((k for k, word in enumerate(arguments) if word.startswith("-")), len(arguments))
        arguments, jupyter_options = arguments[:cut], arguments[cut:]
    options = _parser().parse_args(arguments)
    try:
        if options.command == "lab":
            return _lab(options.folder, jupyter_options)
        if options.command == "export":
            _export(options)
        elif options.command == "tables":
            _tables(options)
        elif options.command == "score":
            _score(options)
        else:
            write_shipped_problems(options.folder, options.overwrite)
    except (ValueError, OSError) as error:
        print(f"wtsp-kit: {error}".replace("overwrite=True", "--overwrite"), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        if options.command in ("tables", "score"):
            print("Stopped. To go on, run it again without --overwrite.", file=sys.stderr)
        return 130  # as a shell reports it
    return 0


def _lab(folder: Path, jupyter_options: list[str]) -> int:
    folder = folder.expanduser()
    if kept := copy_course(course_root(), folder):
        print(
            f"Kept your version of {', '.join(map(str, kept))}. Delete a file to get a fresh one.",
            flush=True,
        )
    command = [
        sys.executable, "-m", "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}", f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
        *jupyter_options,
    ]  # fmt: skip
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


def _export(options: argparse.Namespace) -> None:
    from .course.website import Run, export_site  # slow to import, and `lab` needs none of it

    course = (options.course or course_root()).expanduser()
    run: Run = "course" if options.run else "nothing" if options.stills else "kit"
    if run == "kit" and options.course and course.resolve() == course_root().resolve():
        run = "nothing"  # in a checkout, the kit's lessons are the lecturer's edited ones
    pyodide = options.pyodide and options.pyodide.expanduser()
    passed_on = ("overwrite", "live", "students", "notebooks", "include", "exclude")
    choices = {name: getattr(options, name) for name in passed_on}
    front = export_site(course, options.folder.expanduser(), run=run, pyodide=pyodide, **choices)
    print(f"Wrote {front}")
    if options.course and not (options.run or options.stills or options.notebooks):
        print(
            "None of your code was run. Where it differs from the kit's, --run makes pictures play."
        )


def _tables(options: argparse.Namespace) -> None:
    from .experiments.report import rerun_tables
    from .plots import show_table

    files = problem_files(None if options.download else options.instances or course_root() / "data")
    tables = rerun_tables(
        options.folder, files, options.solutions, options.overwrite, options.workers
    )
    if not (options.download or options.instances):
        print("\nThe problems are the kit's generated ones; --download takes real ones.")
    for title, table in tables.items():
        print(f"\n{title}\n\n{show_table(table, 2 if '%' in title else None)!r}")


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
