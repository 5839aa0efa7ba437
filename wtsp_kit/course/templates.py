"""The files in theme/: templates for pages, and their styles and scripts."""

from pathlib import Path

import jinja2

THEME = Path(__file__).with_name("theme")


def templates() -> jinja2.Environment:
    """Whatever they are given stays text, unless the template says that it is HTML."""
    loader = jinja2.FileSystemLoader(THEME)
    return jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)


def theme_text(name: str) -> str:
    return (THEME / name).read_text(encoding="utf-8")
