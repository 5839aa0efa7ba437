import hashlib
import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import wtsp_kit as wk
from tests.support import oracle
from wtsp_kit.files import downloads
from wtsp_kit.files.bundled import course_root
from wtsp_kit.files.datasets import write_shipped_problems
from wtsp_kit.files.ttp_files import ttp_bytes


class Handler(BaseHTTPRequestHandler):
    """Gives the server's `mishaps` in turn, and after them its `body`."""

    def do_GET(self):
        self.server.requests += 1
        mishap, body = self.server.mishaps.pop(0) if self.server.mishaps else 200, self.server.body
        if mishap == "hang up":
            return
        self.send_response(mishap if isinstance(mishap, int) else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:9] if mishap == "cut" else body)

    do_CONNECT = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A loopback server with one problem, and a listing that points at it."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(downloads, "BACKOFF", 0)
    http = HTTPServer(("127.0.0.1", 0), Handler)
    http.body, http.mishaps, http.requests = ttp_bytes(wk.generate_ttp(5)), [], 0
    threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
    digest = hashlib.sha256(http.body).hexdigest()
    url = f"http://127.0.0.1:{http.server_port}/tiny.ttp"
    (tmp_path / "listing.csv").write_text(f"instance,url,sha256\ntiny,{url},{digest}\n")
    yield http
    stop(http)


def stop(http):
    http.shutdown()
    http.server_close()


def download(tmp_path):
    return wk.download_benchmarks(tmp_path / "cache", tmp_path / "listing.csv")


def test_a_download_is_cached_and_a_damaged_copy_replaced(server, tmp_path):
    (path,) = download(tmp_path)
    path.write_text("damaged")
    assert download(tmp_path) == [path]
    stop(server)
    assert download(tmp_path) == [path]
    assert wk.benchmark_problems(tmp_path / "cache") == {"tiny": wk.generate_ttp(5)}


def test_a_wrong_checksum_leaves_nothing_in_the_cache(server, tmp_path):
    server.body = b"something else"
    with pytest.raises(wk.DownloadError, match="SHA-256"):
        download(tmp_path)
    assert not list((tmp_path / "cache").iterdir())


@pytest.mark.parametrize("mishap", [503, 429, "cut", "hang up"])
def test_a_passing_failure_is_tried_again(server, tmp_path, mishap):
    server.mishaps = [mishap] * 3
    (path,) = download(tmp_path)
    assert (path.read_bytes(), server.requests) == (server.body, 4)


@pytest.mark.parametrize(
    ("mishap", "cause", "requests"),
    [(404, "HTTP 404 Not Found", 1), (503, "HTTP 503.*4 times", 4), ("cut", "broke off", 4)],
)
def test_a_lasting_failure_names_its_cause(server, tmp_path, mishap, cause, requests):
    server.mishaps = [mishap] * 9
    with pytest.raises(wk.DownloadError, match=cause):
        download(tmp_path)
    assert server.requests == requests


@pytest.mark.parametrize(
    ("scheme", "proxy", "cause"),
    [
        ("http", "http://me:secret@127.0.0.1:{}", "HTTP 407"),
        ("https", "http://me:secret@127.0.0.1:{}", "the proxy failed.*407"),
        ("http", "htp://me:secret@127.0.0.1:{}", "proxy setting is not usable"),
        ("http", "http://me:secret@127.0.0.1:{}x", "proxy setting is not usable"),
    ],
)
def test_a_proxy_error_is_no_wrong_checksum(server, tmp_path, monkeypatch, scheme, proxy, cause):
    listing = tmp_path / "listing.csv"
    listing.write_text(listing.read_text().replace("http:", f"{scheme}:"))
    monkeypatch.delenv("no_proxy")
    monkeypatch.setenv(f"{scheme}_proxy", proxy.format(server.server_port))
    server.mishaps = [407] * 9
    with pytest.raises(
        wk.DownloadError, match=rf"through the proxy 127\.0\.0\.1.*{cause}"
    ) as caught:
        download(tmp_path)
    assert "SHA-256" not in str(caught.value) and "secret" not in str(caught.value)
    assert server.requests <= 1


def test_a_cache_that_cannot_be_written_is_not_blamed_on_the_network(server, tmp_path):
    (tmp_path / "cache").touch()
    with pytest.raises(wk.DownloadError, match=r"could not keep tiny\.ttp in"):
        download(tmp_path)


def test_being_offline_is_explained(server, tmp_path):
    stop(server)
    with pytest.raises(wk.DownloadError, match=r"connection failed.*offline.*shipped_problems"):
        download(tmp_path)


def test_a_folder_without_problems_is_named(tmp_path):
    with pytest.raises(ValueError, match=r"no \.ttp files"):
        wk.benchmark_problems(tmp_path)


def test_the_shipped_problems_are_what_the_generator_makes(tmp_path):
    write_shipped_problems(tmp_path)
    shipped = wk.shipped_problems()
    assert shipped == wk.benchmark_problems(tmp_path)
    assert {problem.n for problem in shipped.values()} == {51, 101, 575}
    assert all("generated" in problem.name for problem in shipped.values())


def test_the_listed_checksums_are_those_of_the_real_files(benchmarks):
    rows = oracle.rows(course_root() / "data" / "downloads.csv")
    assert len(rows) == 25
    for row in rows:
        data = (benchmarks / "instances" / f"{row['instance']}.ttp").read_bytes()
        assert hashlib.sha256(data).hexdigest() == row["sha256"]
