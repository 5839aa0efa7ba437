"""The index that theme/search.js looks through: each section, and each term of the glossary."""

import json
from dataclasses import asdict, dataclass
from urllib.parse import quote

from bs4 import BeautifulSoup, NavigableString, Tag

from .markup import slug


@dataclass
class Entry:
    address: str
    title: str  # of the page
    heading: str = ""
    text: str = ""
    is_term: bool = False


def mark_terms(glossary: BeautifulSoup) -> None:
    """Give an anchor to each row of a table that begins with a term in bold."""
    for term in glossary.select("tr > td:first-child > strong:first-child"):
        if row := term.find_parent("tr"):
            row["id"] = f"term-{slug(term.get_text())}"


def entries_of(html: str, address: str, title: str) -> list[Entry]:
    """A page's terms and sections. Folds are left out: they hold answers."""
    body = BeautifulSoup(html, "html.parser")
    address = quote(address)
    for part in body.select("details, figure, .tasks, .output"):
        part.extract()
    for part in body.select("td, th, li, p"):
        part.append(" ")

    terms = []
    for row in body.select("tr[id^=term-]"):
        term, *explanation = (cell.get_text() for cell in row.extract().select("td"))
        place = f"{address}#{row['id']}"
        terms.append(Entry(place, title, heading=term, text="".join(explanation), is_term=True))

    sections = [Entry(address, title)]
    for node in body.descendants:
        if isinstance(node, Tag) and node.name in ("h2", "h3"):
            sections.append(Entry(f"{address}#{node['id']}", title, heading=node.get_text()))
        elif type(node) is NavigableString and not node.find_parent(["h1", "h2", "h3"]):
            sections[-1].text += node

    for entry in terms + sections:
        entry.heading = " ".join(entry.heading.split())
        entry.text = " ".join(entry.text.split())
    return terms + sections


def index_script(entries: list[Entry]) -> str:
    """A script, since a page from file:// may not fetch."""
    return f"window.searchIndex = {json.dumps([asdict(entry) for entry in entries])};"
