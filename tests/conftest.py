import os
from pathlib import Path

import pytest
from hypothesis import settings

# Seeded and quick. No deadline, since a first call may compile.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=120, database=None
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def benchmarks():
    folder = os.environ.get("WTSP_BENCHMARKS")
    if not folder:
        pytest.skip("WTSP_BENCHMARKS is not set; the public benchmark files may not be shipped")
    return Path(folder)
