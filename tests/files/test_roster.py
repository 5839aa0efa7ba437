"""A roster gives the same students however it was saved, or says what is missing."""

import pytest

from wtsp_kit import FileFormatError
from wtsp_kit.files.roster import read_roster

NAMES = ["Zoë Müller", "Li Wei"]


def read(tmp_path, text, name="class.csv", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return read_roster(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "Zoë Müller\n\n Li  Wei \n",
        "Name\r\nZoe\u0308 Müller\r\nLi Wei",
        "Algorithms II;;\n;;\nStudent ID;Name;Mark\n17;Zoë Müller;1,5\n18;Li Wei;\n;;\n",
        'Last name,First name,Email\n"Müller",Zoë,z@example.org\nWei,Li,l@example.org\n',
        "First name\tName\nZoë\tMüller\nLi\tWei\n",
    ],
)
def test_a_list_or_a_table_gives_the_names(tmp_path, text, encoding):
    assert [student.name for student in read(tmp_path, text, encoding=encoding)] == NAMES


def test_a_comma_may_belong_to_a_name_and_an_id_is_kept_as_text(tmp_path):
    assert read(tmp_path, "Wei, Li\n", "class.txt") == [("Wei, Li", "")]
    assert read(tmp_path, '"Wei, Li"\n') == [("Wei, Li", "")]
    assert read(tmp_path, 'id,name\n007,"Wei, Li"\n') == [("Wei, Li", "007")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Nom;Prénom\nWei;Li\n", "no header"),
        ("17,Li Wei\n18,Ada\n", "no header"),
        ("name,id\nLi Wei,1\n,2\n", "line 3.*no name"),
        ("name,id\n", "no students"),
    ],
)
def test_a_doubtful_roster_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(FileFormatError, match=cause):
        read(tmp_path, text)
