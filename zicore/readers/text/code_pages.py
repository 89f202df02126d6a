"""Guesses the code page of text that is not UTF-8, by whether its words fit some language."""

import re
import unicodedata
from collections import Counter
from itertools import pairwise

_SAMPLE = 2**20

# For each code page, the letters beyond ASCII of some languages. The first that fits best wins.
_ALPHABETS = {
    "cp1252": ("éèêàçôîûùâëïœ", "äöüßé", "áéíóúñü", "ãõçáéíóúâêôà", "åäöé", "æøåé", "àèéìòù"),
    "cp1250": ("čšžćđ", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčéíľĺňóôšťúýž", "áéíóöőúüű", "ăâîşţ"),
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": ("éèêàçôîûùâëï", "äöüßé", "áéíóúñü"),
    "mac-roman": ("éèêàçôîûùâëï", "äöüßé", "áéíóúñü", "ãõçáéíóúâêôà", "åäöé"),
    "iso8859-2": ("čšžćđ", "ąćęłńóśźż", "áčďéěíňóřšťúůýž"),
}
# Names come from everywhere, so the letters of other Western languages do not rule that page out.
_WESTERN = frozenset("".join(_ALPHABETS["cp1252"]) + "šžÿ")
# For other scripts, the letters that make up about two thirds of a text.
_COMMON = {
    "cp1251": "оеаинтсрвл",
    "koi8-r": "оеаинтсрвл",
    "cp866": "оеаинтсрвл",
    "cp1253": "αοιετνηρςσάίκ",
    "cp1255": "יוהלמארתבשנ",
    "cp1256": "اليمونرتبدع",
}
# For East Asian pages, the first bytes of the characters in everyday use.
_EVERYDAY = {
    "cp949": range(0xB0, 0xC9),
    "gb18030": range(0xB0, 0xD8),
    "cp932": range(0x82, 0x99),
    "cp950": range(0xA4, 0xC7),
}


def guess_code_page(data: bytes) -> str:
    """
    >>> [guess_code_page(text.encode(page)) for text, page in
    ...  [("Zoé Müller", "cp1252"), ("Łódź Kraków", "cp1250"), ("Иван Олег", "cp1251")]]
    ['cp1252', 'cp1250', 'cp1251']
    """
    start = next(re.finditer(rb"[\x80-\xff]", data)).start()
    head = data[max(start - 50, 0) : start + _SAMPLE]
    lines = (line for line in head.splitlines() if not line.isascii())
    pieces = (piece for line in lines for piece in re.split(rb"[\x00-\x3f]+", line))
    sample = b" ".join(list(dict.fromkeys(p[:60] for p in pieces if not p.isascii()))[:2000])
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\xfc]){2,}", sample)))
    if in_runs > 0.6 * high:
        fits = {page: _as_script(sample, page) for page in (*_COMMON, *_EVERYDAY)}
    else:
        fits = {page: _as_latin(sample, page) for page in _ALPHABETS}
        # Old Mac programs end their lines with a bare CR.
        fits["mac-roman"] += 0.25 * (b"\r" in head and b"\n" not in head)
        fits["cp1252"] += 0.1
    return max(fits, key=fits.__getitem__)


def _as_latin(sample: bytes, page: str) -> float:
    """The share of the characters beyond ASCII that one language accounts for."""
    text = sample.decode(page, errors="replace")
    letters = Counter(letter for letter in text if not letter.isascii())
    # Quotation marks, dashes and units say nothing, unless they stand within a word.
    signs = sum(letters[sign] for sign in "‘’“”–—…°€£§«»×·\xa0")
    misplaced = len(re.findall(r"[^\W\d][‘“”…°€£§«»×·][^\W\d]", text))
    misplaced += sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))

    def fit(alphabet: str) -> float:
        return sum(
            n * (1 if letter in alphabet or letter.lower() in alphabet else partly(letter))
            for letter, n in letters.items()
        )

    def partly(letter: str) -> float:
        return 0.6 * (page == "cp1252" and letter.lower() in _WESTERN)

    return (max(map(fit, _ALPHABETS[page])) + signs - misplaced) / max(letters.total(), 1)


def _as_script(sample: bytes, page: str) -> float:
    text = sample.decode(page, errors="replace")
    letters = [letter for letter in text if not letter.isascii()]
    if not letters:
        return 0.0
    broken = sum(unicodedata.category(letter)[0] not in "LP" for letter in letters) / len(letters)
    if page in _EVERYDAY:
        codes = [letter.encode(page, errors="replace") for letter in letters]
        everyday = sum(len(code) == 2 and code[0] in _EVERYDAY[page] for code in codes)
        return 0.9 * everyday / len(letters) - 3 * broken
    words = re.findall(r"[^\W\d]{2,}", text)
    odd = sum(not (w.islower() or w.istitle() or w.isupper() or w == w.swapcase()) for w in words)
    common = sum(letter.lower() in _COMMON[page] for letter in letters) / len(letters)
    cased = sum(word.istitle() for word in words) / max(len(words), 1)
    return min(common / 0.6, 1) + 0.2 * cased - odd / max(len(words), 1) - 3 * broken
