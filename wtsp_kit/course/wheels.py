"""Wheels packed from this very environment, so that an export needs no network and no checkout."""

import tempfile
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple

from wheel.wheelfile import WheelFile

from .. import __version__
from .copying import checksum, files_in

_PACKAGE = Path(__file__).resolve().parents[1]
_TAGS = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
_SETTINGS = "etc/jupyter/labconfig/default_setting_overrides.d/wtsp-kit.json"
_ENTRY_POINTS = b"[console_scripts]\nwtsp-kit = wtsp_kit.cli:main\n"
_REQUIREMENTS = ("Requires-Python", "Requires-Dist", "Provides-Extra")


class Wheel(NamedTuple):
    file_name: str
    content: bytes


def package_files(course: dict[str, bytes] | None = None) -> dict[str, bytes]:
    """The package, with `course` in place of the one that it came with, by their names in a wheel."""
    own = [name for name in files_in(_PACKAGE) if not name.startswith("bundle/")]
    files = {f"wtsp_kit/{name}": (_PACKAGE / name).read_bytes() for name in own}
    return files | {f"wtsp_kit/bundle/{name}": data for name, data in (course or {}).items()}


def course_wheel(course: dict[str, bytes]) -> Wheel:
    """The kit for pip, with the course as it is published: what the site withholds, so does this.

    Its version names the edition, since pip does not install a version that it has already.
    """
    files = package_files(course)
    contents = "\n".join(f"{name} {checksum(files[name])}" for name in sorted(files))
    version = f"{__version__}+e{checksum(contents.encode())[:7]}"
    settings = files["wtsp_kit/course/jupyter_settings.json"]
    files[f"wtsp_kit-{version}.data/data/{_SETTINGS}"] = settings
    files[f"wtsp_kit-{version}.dist-info/entry_points.txt"] = _ENTRY_POINTS
    installed = distribution("wtsp-kit").metadata
    needs = [f"{key}: {value}\n" for key in _REQUIREMENTS for value in installed.get_all(key, [])]
    return wheel("wtsp_kit", version, files, more="".join(needs))


def wheel(name: str, version: str, files: dict[str, bytes], more: str = "") -> Wheel:
    """`more` are further lines of its metadata."""
    about = f"{name}-{version}.dist-info"
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"{name}-{version}-py3-none-any.whl")
        with WheelFile(path, "w") as archive:
            for file in sorted(files):
                archive.writestr(file, files[file])
            metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{more}"
            archive.writestr(f"{about}/METADATA", metadata)
            archive.writestr(f"{about}/WHEEL", _TAGS)
        return Wheel(path.name, path.read_bytes())
