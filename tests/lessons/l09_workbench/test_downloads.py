"""From a server, over a line that breaks and a disk that fills, into the workbench."""

import pytest

import wtsp_kit as wk
from tests.files.test_datasets import download, server  # noqa: F401
from tests.support.workbench_hands import open_path
from wtsp_kit import explorers
from wtsp_kit.files.downloads import DownloadError


def test_a_download_survives_a_cut_and_a_full_disk_and_then_opens(server, tmp_path):  # noqa: F811
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, limits[1]))
    try:
        with pytest.raises(DownloadError, match=r"could not keep tiny\.ttp"):
            download(tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not list((tmp_path / "cache").iterdir())
    server.mishaps = ["cut", 503]
    bench, problem = explorers.Workbench(), wk.generate_ttp(5)
    assert "alert" not in open_path(bench, *download(tmp_path))
    assert (bench.instance, bench.f) == problem.fix_packing(wk.solve_s5(problem).picked)
