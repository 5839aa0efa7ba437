"""What the browser's kernel does as it starts, and how it fetches a library at its first import.

JupyterLite fetches only what a cell imports by name. The kit imports scipy, scikit-learn and
networkx inside the few functions that need them, and most lessons never pay for those 21 MB.
"""

import hashlib
import importlib
import io
import site
import sys
import warnings
import zipfile
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

# Named, because libraries also try imports that they can do without.
LATE = {
    "charset_normalizer": "charset-normalizer",
    "fontTools": "fonttools",
    "joblib": "joblib",
    "networkx": "networkx",
    "pytz": "pytz",
    "scipy": "scipy",
    "sklearn": "scikit-learn",
    "threadpoolctl": "threadpoolctl",
}


class LateFinder:
    """Stands last among the finders, and so is asked only for what is not installed."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name not in LATE:
            return None
        import pyodide_js

        entry = getattr(pyodide_js.lockfile.packages, LATE[name], None)
        if entry is None:
            return None
        wheel = _fetch(pyodide_js.lockfileBaseUrl + entry.file_name)
        if hashlib.sha256(wheel).hexdigest() != entry.sha256:
            raise ImportError(f"{entry.file_name} does not match Pyodide's checksum", name=name)
        zipfile.ZipFile(io.BytesIO(wheel)).extractall(site.getsitepackages()[0])
        setattr(pyodide_js.loadedPackages, entry.name, "default channel")
        importlib.invalidate_caches()
        return PathFinder.find_spec(name)


def _fetch(address: str) -> bytes:
    """An import cannot await, but a worker may block on a request."""
    from js import XMLHttpRequest
    from pyodide.ffi import JsException

    request = XMLHttpRequest.new()
    request.open("GET", address, False)
    request.responseType = "arraybuffer"
    try:
        request.send()
    except JsException as error:
        raise ImportError(f"could not fetch {address}; is the network down?") from error
    if request.status != 200:
        raise ImportError(f"could not fetch {address}: status {request.status}")
    return request.response.to_bytes()


def start(shell: Any) -> None:
    sys.meta_path.append(LateFinder())
    warnings.filterwarnings("ignore", "JsProxy.as_object_map", module="threadpoolctl")
    shell.Completer.use_jedi = False  # it is not fetched; IPython completes names by itself
    importlib.import_module("ipykernel")  # by which the kit's progress bars know a notebook
    importlib.import_module("wtsp_kit.widgets.steps")  # slow, so done while the learner reads
