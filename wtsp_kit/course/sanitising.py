"""HTML from a notebook, with nothing left in it that runs or reaches outside its cell."""

import re

import nh3

from .withholding import without_unseen_html

_MORE_TAGS = """audio font source tfoot video math menclose mfrac mi mn mo mover mpadded mphantom
    mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover"""
_TAGS = nh3.ALLOWED_TAGS | set(_MORE_TAGS.split())
_ATTRIBUTES = """align alt class color colspan controls height href id name open rowspan src start
    style title width accent columnalign columnlines columnspacing depth display displaystyle fence
    form largeop linebreak linethickness lspace mathbackground mathcolor mathsize mathvariant maxsize
    minsize movablelimits notation rowspacing rspace scriptlevel separator stretchy voffset"""
_STYLES = """background-color border border-left border-radius color float font-size font-style
    font-weight height margin max-width padding text-align vertical-align white-space width"""
_WHOLE_BLOCK = re.compile(r"^ *<(script|style)\b.*?</\1> *$", re.I | re.M | re.S)
_OTHER_TAG = re.compile(rf"<(?!!--|/?(?:{'|'.join(_TAGS)})[\s/>])", re.I)

_CLEANER = nh3.Cleaner(
    tags=_TAGS,
    attributes={"*": set(_ATTRIBUTES.split())},
    url_schemes={"attachment", "data", "http", "https", "mailto"},
    filter_style_properties=set(_STYLES.split()),
    link_rel=None,
)


def sanitised(html: str) -> str:
    """Hidden elements go first: cleaning takes away what hides them."""
    return _CLEANER.clean(without_unseen_html(html))


def sanitised_prose(html: str) -> str:
    """A sentence may mention a tag such as <script>, which would swallow the rest: it stays text."""
    return sanitised(_OTHER_TAG.sub("&lt;", _WHOLE_BLOCK.sub("", html)))
