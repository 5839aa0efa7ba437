"""What a script prints must survive a Windows code page, which lacks most of our signs."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
from wtsp_kit.drawing.outputs import show_table
from wtsp_kit.exercises import check, progress
print(check("tour_cost", lambda *case: 0), progress(), show_table([{"東": 1.5}], timed=["東"]))
"""


def printed(code_page, *arguments):
    environment = os.environ | {"PYTHONIOENCODING": code_page}
    output = subprocess.check_output([sys.executable, *arguments], env=environment)
    return output.decode(code_page)


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "cp932"])
def test_a_printed_report_keeps_its_words(code_page, tmp_path):
    (tmp_path / "mark.py").write_text(SCRIPT, encoding="utf-8")
    text = printed(code_page, tmp_path / "mark.py")
    assert "tour_cost" in text and "1.5" in text


def test_the_command_names_a_folder_that_the_code_page_cannot_spell(tmp_path):
    command = "import sys; from wtsp_kit.cli import main; sys.exit(main())"
    text = printed("cp1252", "-c", command, "export", tmp_path / "東", "--notebooks")
    assert r"\u6771" in text
