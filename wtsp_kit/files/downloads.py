"""Fetch a file of known checksum, trying again after a failure that may pass."""

import hashlib
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from .saving import save_bytes
from .text import MOST_BYTES

if TYPE_CHECKING:
    import requests

ATTEMPTS = 4
BACKOFF = 0.5  # seconds; the pauses between attempts grow in proportion
PATIENCE = 30  # seconds of silence from the server
_PASSING_STATUSES = {408, 425, 429, 500, 502, 503, 504}


class DownloadError(OSError):
    """A benchmark file could not be fetched, or is not the file that its checksum describes."""


def fetch(url: str, sha256: str, path: Path) -> Path:
    """`path`, downloaded first unless it already holds the right bytes."""
    try:
        if not (path.is_file() and _matches(path.read_bytes(), sha256)):
            path.parent.mkdir(parents=True, exist_ok=True)
            save_bytes(path, _download(url, sha256), overwrite=True)
    except DownloadError as failure:
        message = f"could not download {path.name} from {url}{_route(url)}: {failure}"
        raise DownloadError(
            re.sub(r"[^\s/'\"]*:[^\s/]*@", "", message)  # an address may hold a password
            + ". To work offline, use shipped_problems(), or benchmark_problems(folder) on a copy"
        ) from None
    except OSError as error:
        raise DownloadError(f"could not keep {path.name} in {path.parent}: {error}") from error
    return path


def _matches(data: bytes, sha256: str) -> bool:
    return hashlib.sha256(data).hexdigest() == sha256.lower()


def _download(url: str, sha256: str) -> bytes:
    """`Retry` sees a request only until its answer begins, so a damaged body is asked for here."""
    with _retrying_session() as session:
        for _ in range(ATTEMPTS):
            with _answer(session, url) as response:
                try:
                    data = _body(response)
                except DownloadError:
                    raise
                except OSError as error:
                    cause = f"the transfer broke off ({_root(error)})"
                    continue
            if _matches(data, sha256):
                return data
            if data.lstrip().startswith(b"<"):
                raise DownloadError(
                    "a web page arrived, such as a network's login, with another SHA-256"
                )
            cause = "what arrived does not match the file's SHA-256 and was discarded"
    raise DownloadError(f"{cause} (tried {ATTEMPTS} times)")


def _retrying_session() -> "requests.Session":
    import requests
    from urllib3.util import Retry

    retry = Retry(
        total=ATTEMPTS - 1,
        other=0,  # a bad certificate or a proxy's refusal will not pass
        status_forcelist=_PASSING_STATUSES,
        backoff_factor=BACKOFF,
        raise_on_status=False,
        respect_retry_after_header=False,  # it may ask for hours
    )
    session = requests.Session()
    for scheme in ("http://", "https://"):
        session.mount(scheme, requests.adapters.HTTPAdapter(max_retries=retry))
    return session


def _answer(session: "requests.Session", url: str) -> "requests.Response":
    from requests import exceptions

    try:
        response = session.get(url, timeout=PATIENCE, stream=True)
    except exceptions.ProxyError as error:
        raise DownloadError(f"the proxy failed ({_root(error)})") from None
    except exceptions.SSLError as error:
        raise DownloadError(f"the secure connection failed ({_root(error)})") from None
    except ValueError as error:
        raise DownloadError(f"the address or the proxy setting is not usable ({error})") from None
    except OSError as error:
        raise DownloadError(f"the connection failed ({_root(error)})") from None
    if response.status_code != 200:
        response.close()
        tries = f" (tried {ATTEMPTS} times)" if response.status_code in _PASSING_STATUSES else ""
        raise DownloadError(f"the answer was HTTP {response.status_code} {response.reason}{tries}")
    return response


def _body(response: "requests.Response") -> bytes:
    data = bytearray()
    for chunk in response.iter_content(2**16):
        data += chunk
        if len(data) > MOST_BYTES:
            raise DownloadError(f"it is over the limit of {MOST_BYTES // 10**6} MB")
    return bytes(data)


def _root(error: BaseException) -> BaseException:
    """The error that set off the others, whose words are the plainest."""
    while deeper := error.__cause__ or error.__context__:
        error = deeper
    return error


def _route(url: str) -> str:
    from requests.utils import get_environ_proxies, select_proxy

    with suppress(ValueError):
        if proxy := select_proxy(url, get_environ_proxies(url)):
            return f" through the proxy {proxy.rpartition('@')[2]}"
    return ""
