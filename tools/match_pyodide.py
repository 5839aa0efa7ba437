"""Give a copy of Pyodide the runtime that the installed live kernel names, from npm.

usage: python -m tools.match_pyodide FOLDER

npm has the runtime of every release, and none of its libraries. The folder keeps its own, which is
sound while both have the same binary interface. Those that differ in version are listed.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION

RUNTIME = [
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "python_stdlib.zip",
    "package.json",
]
LOCK = "pyodide-lock.json"


def main(folder: Path, scratch: str) -> None:
    install = ["npm", "install", "--silent", "--ignore-scripts", "--prefix", scratch]
    subprocess.run([*install, f"pyodide@{PYODIDE_VERSION}"], check=True)
    release = Path(scratch, "node_modules", "pyodide")
    held = json.loads((folder / LOCK).read_bytes())
    named = json.loads((release / LOCK).read_bytes())
    if held["info"]["abi_version"] != named["info"]["abi_version"]:
        sys.exit(f"the libraries in {folder} were not built for Pyodide {PYODIDE_VERSION}")
    for name in RUNTIME:
        shutil.copyfile(release / name, folder / name)
    (folder / LOCK).write_text(json.dumps(held | {"info": named["info"]}))
    print(f"{folder} has the runtime of Pyodide {PYODIDE_VERSION}")
    for name, library in held["packages"].items():
        version = named["packages"].get(name, {}).get("version")
        if library["version"] != version:
            print(f"  with {name} {library['version']} in place of {version}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), scratch)
