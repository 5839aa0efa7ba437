"""The files of the releases, read from git's history."""

import io
import subprocess
import zipfile

import pytest

from tests.support.notebooks import ROOT

RELEASES = {"c67a647": 10, "92676fe": 12, "1bf6118": 13}  # and how many lessons each has


def archive_of(release, *paths):
    """Skips the test if there is no history."""
    command = ["git", "archive", "--format=zip", release, *paths]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"git's history does not reach release {release} here")
    return zipfile.ZipFile(io.BytesIO(archive))


def unpack_release(folder, release="c67a647"):
    """Put the release's course, without its package, into `folder`."""
    archive_of(release, "notebooks", "data", "docs").extractall(folder)
    return folder
