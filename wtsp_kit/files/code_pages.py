"""The guess at a Windows code page, for a file that is not Unicode. Only names depend on it.

This rule is frozen, since a file must keep the names that it was once read with. No one call of a
library can replace it: on files of a few names, charset-normalizer and chardet each misread some
that it reads rightly. A file that it misreads needs `encoding=`, not a further rule.
"""

import re

_WESTERN = "cp1252"
_OTHERS = [f"cp{page}" for page in (1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)]
# Western text has no long runs of accented letters, and no such signs inside words.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{4}|[\x8f\x9d\x9f\xa3\xa5\xaf\xb3\xb9\xbf][a-z\xe0-\xff]")


def guess_code_page(data: bytes) -> str:
    foreign = _NOT_WESTERN.search(data)
    if not foreign:
        return _WESTERN
    from charset_normalizer import from_bytes

    nearby = data[max(0, foreign.start() - 1000) : foreign.start() + 20_000]
    words = b" ".join(word for word in re.split(rb"[\s,;]", nearby) if not word.isascii())
    best = from_bytes(words, cp_isolation=_OTHERS).best()
    return best.encoding if best else _WESTERN
