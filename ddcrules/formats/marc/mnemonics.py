"""How MARC writes in ASCII what it cannot hold: MARCMaker's mnemonics, and references such as `&#x2013;`."""

import re
from html.entities import html5
from unicodedata import combining, normalize

from ..marc8 import REFERENCE, decode

_NAMED = dict(
    re.findall(
        r"(\S+)=(\S+)",
        "grave=\u0300 acute=\u0301 circ=\u0302 tilde=\u0303 macr=\u0304 breve=\u0306 dot=\u0307 uml=\u0308 "
        "diaer=\u0308 hooka=\u0309 ring=\u030a dblac=\u030b caron=\u030c candra=\u0310 commaa=\u0313 rcommaa=\u0315 "
        "rcedil=\u031c dotb=\u0323 dbldotb=\u0324 ringb=\u0325 commab=\u0326 hookl=\u0326 cedil=\u0327 ogon=\u0328 "
        "hookr=\u0328 vlineb=\u0329 circb=\u032d breveb=\u032e under=\u0332 dblunder=\u0333 llig=\ufe20 rlig=\ufe21 "
        "ldbltil=\ufe22 rdbltil=\ufe23 es=ß alif=ʼ mlrhring=ʼ ayn=ʻ mllhring=ʻ softsign=ʹ mlprime=ʹ hardsign=ʺ "
        "mlPrime=ʺ Ohorn=Ơ ohorn=ơ Uhorn=Ư uhorn=ư Ostrok=Ø ostrok=ø Ehookr=Ę ehookr=ę Scommab=Ș scommab=ș Tcommab=Ț "
        "tcommab=ț Icaron=Ǐ icaron=ǐ phono=℗ scriptl=ℓ No=№ agr=α bgr=β ggr=γ asuper=ª osuper=º spcirc=^ spgrave=` "
        "sptilde=~ spundscr=_ pipe=| joiner=\u200d nonjoin=\u200c",
    )
) | {"space": " "}
"""The Library of Congress's names, where they are not HTML's."""


def _character(found: re.Match[str]) -> str:
    """One that is not known stays as it is. Two hexadecimal digits are a byte of MARC-8."""
    if found[2] and re.fullmatch("[2-9A-F][0-9A-F]", found[2]):
        return decode(bytes.fromhex(found[2]) + b" ").strip() or " "
    return chr(int(found[1], 16)) if found[1] else _NAMED.get(found[2]) or html5.get(found[2] + ";", found[0])


def spelled_out(text: str) -> str:
    """The mnemonic of a diacritic precedes its letter. In Unicode it follows."""
    if "{" not in text and "&#x" not in text:
        return text
    spelled, marks = "", ""
    for found in re.finditer(rf"(?s){REFERENCE}|\{{(\w+)\}}|(.)", text):
        character = found[3] or _character(found)
        if found[2] and combining(character[0]):
            marks += character
        else:
            spelled, marks = spelled + (normalize("NFC", character + marks) if marks else character), ""
    return spelled + marks
