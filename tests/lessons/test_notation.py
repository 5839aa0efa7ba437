"""One meaning for each symbol: a letter has one row in the glossary, which names its lessons."""

import re
import unicodedata
from collections import Counter

import pytest

from tests.support.notebooks import LESSONS, ROOT, prose

STANDARD = {"O", "e"}  # big-O, and Euler's number
QUOTED = "The paper writes"  # a paragraph that begins so has the paper's letters


def glossary_rows():
    """For each row of the notation table, its letters and the lessons that may use them."""
    table = (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8").split("## Notation")[1]
    for symbols, _, lessons, _ in re.findall(r"^\| (.*?)\|(.*?)\|(.*?)\|(.*?)\|$", table, re.M)[1:]:
        bare = re.sub(r"<sub>.*?</sub>|\(.*?\)|\[.*?\]|ᵢ|\\\*", "", symbols)
        yield {name for name in re.findall(r"\w+", bare) if len(name) == 1}, lessons.strip()


def as_letter(token):
    """The letter that a TeX token stands for, if any."""
    name = token.lstrip("\\").replace("varepsilon", "epsilon").replace("lambda", "lamda")
    if token == name or name == "ell":
        return name.replace("ell", "ℓ")
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name}")
    except KeyError:
        return None


def letters_in(text):
    text = re.sub(rf"```.*?```|`[^`]*`|{QUOTED}[^\n]*", "", text, flags=re.S)
    formulas = " ".join(re.findall(r"\$\$.*?\$\$|\$[^$]*\$", text, flags=re.S))
    formulas = re.sub(r"\\(text|mathrm|operatorname|begin|end)\{[^}]*\}", " ", formulas)
    return set(map(as_letter, re.findall(r"\\[A-Za-z]+|[A-Za-z]", formulas))) - {None}


def test_letters_are_read_from_formulas_alone():
    text = r"a `$b$` and $\Delta_k \le \lambda\varepsilon \cdot \text{load}(\ell)$, $$qn$$"
    assert letters_in(text) == set("Δkλεℓqn")


def test_no_letter_has_two_rows():
    rows = Counter(letter for letters, _ in glossary_rows() for letter in letters)
    assert rows["n"] == 1 and not [letter for letter, count in rows.items() if count > 1]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_uses_only_the_letters_that_the_glossary_gives_it(path):
    own = [
        letters for letters, where in glossary_rows() if where == "all" or path.name[:2] in where
    ]
    assert letters_in(prose(path)) - STANDARD.union(*own) == set()
