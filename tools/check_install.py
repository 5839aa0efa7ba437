"""Install the kit far from the checkout, and use it as a learner would.

usage: python -m tools.check_install [REQUIREMENT]

REQUIREMENT is what to hand to pip, such as git+file:///path; by default, a wheel built now.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import urllib.error
import urllib.request
import venv
from pathlib import Path

from tools.jupyterlab_driver import wait_for_server

ROOT = Path(__file__).resolve().parents[1]


def run(*command: object, cwd: Path) -> None:
    subprocess.run([str(word) for word in command], cwd=cwd, check=True)


def require(condition: bool, claim: str) -> None:
    if not condition:
        sys.exit(f"not true: {claim}")
    print(f"ok: {claim}", flush=True)


def open_lab(scripts: Path, scratch: Path) -> None:
    runtime = Path(tempfile.mkdtemp(dir=scratch))
    options = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--allow-root", "--log-level=ERROR"]
    environment = os.environ | {
        "JUPYTER_RUNTIME_DIR": str(runtime),
        "JUPYTER_CONFIG_DIR": str(runtime),
    }
    command = [scripts / "wtsp-kit", "lab", "course", *options]
    with subprocess.Popen(command, cwd=scratch, env=environment) as server:
        try:
            info = wait_for_server(runtime, server)
            fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
            try:
                status = fetch(info["url"] + "api/contents").status
            except urllib.error.HTTPError as error:
                status = error.code
            require(status == 403, "the server refuses a visitor without the token")
            front = urllib.request.Request(
                info["url"], headers={"Authorization": f"token {info['token']}"}
            )
            require("00_welcome.ipynb" in fetch(front).url, "it opens at lesson 00")
        finally:
            server.terminate()


def main(scratch: Path, requirement: object = None) -> None:
    if requirement is None:
        run(sys.executable, "-m", "build", "--quiet", "--outdir", scratch, cwd=ROOT)
        requirement = next(scratch.glob("*.whl"))
    venv.create(scratch / "venv", with_pip=True)
    scripts = scratch / "venv" / "bin"
    run(scripts / "pip", "install", "--quiet", requirement, cwd=scratch)
    open_lab(scripts, scratch)
    lessons = sorted((scratch / "course" / "notebooks").glob("*.ipynb"))
    require(len(lessons) == len(list(ROOT.glob("notebooks/*.ipynb"))), "every lesson is copied")
    own = shutil.copy(scratch / "course" / "docs" / "template.ipynb", scratch / "13_own.ipynb")
    run(scripts / "jupyter", "execute", *lessons, own, cwd=scratch)
    run(scripts / "wtsp-kit", "export", "--stills", cwd=scratch)
    edited = lessons[1].read_bytes().replace(b"answer = ...", b"answer = 79")
    lessons[1].write_bytes(edited)
    open_lab(scripts, scratch)
    require(b"answer = 79" in lessons[1].read_bytes(), "a second start keeps the learner's edit")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder), *sys.argv[1:])
