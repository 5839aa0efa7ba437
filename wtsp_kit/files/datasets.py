"""Sets of problems: the generated ones that ship with the kit, and the real ones on request."""

import csv
from pathlib import Path

from ..model.progress import map_with_progress
from ..thief.generator import KNAPSACK_TYPES, generate_ttp
from ..thief.problem import ThiefProblem
from .bundled import course_root
from .downloads import DownloadError as DownloadError
from .downloads import fetch
from .saving import save_all
from .text import FilePath
from .ttp_files import read_ttp, ttp_bytes

# Cities and items a city, as in Section 5.
_SHIPPED_SIZES = ((51, 5), (101, 1), (575, 1))
_SHIPPED_CAPACITIES = (2, 5, 9)

Problems = dict[str, ThiefProblem]


def shipped_problems() -> Problems:
    """The nine generated problems that come with the kit. They need no network.

    Returns:
        A dict of each ThiefProblem by its name, smallest first.

    >>> sorted({problem.n for problem in shipped_problems().values()})
    [51, 101, 575]
    """
    return benchmark_problems(course_root() / "data")


def write_shipped_problems(folder: FilePath, overwrite: bool = False) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    files = {}
    for row, (n, items) in enumerate(_SHIPPED_SIZES):
        for column, kind in enumerate(KNAPSACK_TYPES):
            capacity = _SHIPPED_CAPACITIES[(row + column + 1) % 3]
            problem = generate_ttp(n, items, kind, capacity, seed=3 * row + column)
            files[Path(folder, f"{problem.name}.ttp")] = ttp_bytes(problem)
    save_all(files, overwrite)


def benchmark_problems(folder: FilePath | None = None) -> Problems:
    """The 25 public Traveling Thief problems, downloaded on first use; or a folder of your own.

    Args:
        folder: if given, every `.ttp` file in it is read, and nothing is downloaded.

    Returns:
        A dict of each ThiefProblem by its file's name, smallest first.

    Raises:
        DownloadError: a file could not be fetched.
        ValueError: the folder has no `.ttp` file, or one of them cannot be read.

    >>> len(benchmark_problems(course_root() / "data"))
    9
    """
    problems = [(path.stem, read_ttp(path)) for path in problem_files(folder)]
    return dict(sorted(problems, key=lambda named: (named[1].n, named[1].n_items)))


def problem_files(folder: FilePath | None) -> list[Path]:
    if folder is None:
        return sorted(download_benchmarks())
    if not (paths := [path for path in Path(folder).glob("*") if path.suffix.lower() == ".ttp"]):
        raise ValueError(f"found no .ttp files in the folder {folder}")
    return sorted(paths)


def download_benchmarks(
    cache: FilePath | None = None, listing: FilePath | None = None
) -> list[Path]:
    """Fetch the benchmark files that the cache lacks, and check the SHA-256 of all.

    Args:
        cache: the folder to keep them in. By default it is the user's cache folder.
        listing: a CSV file with the columns `instance, url, sha256`. By default it lists the 25
            public problems.

    Returns:
        The path of each file, in the order of the listing.

    Raises:
        DownloadError: an OSError that names the file and the cause. Files that have arrived stay.

    >>> paths = download_benchmarks("my-benchmarks")  # doctest: +SKIP
    """
    from platformdirs import user_cache_dir

    folder = Path(user_cache_dir("wtsp-kit") if cache is None else cache).expanduser().resolve()
    with Path(listing or course_root() / "data" / "downloads.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))

    def fetch_row(row: dict[str, str]) -> Path:
        return fetch(row["url"], row["sha256"], folder / f"{Path(row['instance']).name}.ttp")

    return map_with_progress(rows, "Downloading", fetch_row)
