"""Cutting the text between two commas into parts, by the classes of its words alone.

A text's *shape* has one letter for each word, so "Dept. of Physics Kyoto University" is `DofwU`.
Millions of texts have few shapes, and each shape is cut once.

    Heads   U university   P polytechnic   H hospital   A academy   G public body   I institute
            C college      S school        M centre     L laboratory   D department   Z legal form
            u a lone "U"
    Links   o of           t at            a and        - a dash or slash
    Common  f field        q qualifier     N national   p "San", "North"   x "Retired"
    Proper  w any word     X acronym       i initial    e a word before a full stop
            v Roman numeral
    Places  c country      R region        r its code   k "Saudi", "Province"   s street
            n postcode     d small number  = a proper word for the second time
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple


class Part(NamedTuple):
    start: int
    end: int
    kind: str
    scope: str
    """`proper`, or else `regional`, `national` or `common`: how far the words alone identify it."""
    attached: bool = False
    """It runs on from the part before it, as the place does in "University of Texas at El Paso"."""


# Of several heads in a text, the earliest here is cut out first: the others are its units.
_KINDS = {
    "U": "university", "P": "university", "H": "hospital", "A": "academy", "Z": "company",
    "C": "college", "I": "institute", "G": "body", "S": "school", "M": "centre", "L": "laboratory",
    "D": "unit",
}  # fmt: skip
_HEAD = "[UPHAZCIGSMLD]"
_FIELDS = "[qNP]*[fqNP](?:[ao]*[fqNP])*"
_PROPER = "[qNpki]*[wXRcr=]"

_LONE_U = re.compile("(?<=[wRqf])u$|u(?=o)|^u(?=[wR]$)")
# "Université Lyon 1" and "Paris 13 University", but not "University of Oxford 24 St Giles".
_NUMBERED = re.compile("(Uo*[pw]{1,3})(?:-v|[dv])(?=-|[pwf]*$)|^(w)d(?=U)")
_NO_ORGANISATION = re.compile("[fq]*x[xfqoa]*")
_SEGMENT = re.compile("[^-e]*e|[^-e]+")
_IS_PROPER = re.compile("[wXRcr=i]")
# What stands before a head and is not of its name ends in another head, a field or an address.
_FOREIGN = re.compile(f"{_HEAD}|[ns]|^d|[at]o*$|fo+$")
_FOREIGN_TO_UNIVERSITY = re.compile(f"{_FOREIGN.pattern}|f[aot]*[wXp]|of+$|Xa|t|a[qN]*$")
_OWN_OPENING = re.compile("(?:[qNpki]*[wXRcr=][qNpkiwXRcr=]*(?:f(?:a?f)*[qN]*)?|N[fq]*|[qNPp]*o?)$")
_UNFINISHED_UNIT = re.compile("[DILMS](?:o+[qN]*|.*[fw]a)$")
_ADJOINING_HEADS = re.compile("[PICSGMLAH]+$")
_NAMED_AFTER = re.compile(f"o+{_PROPER}")
_OF_HOSPITAL = re.compile("H[ot]+$")
_HOSPITAL_AFTER = re.compile("[wXfqNpi=]{0,3}H|o?[fq]{0,2}[fq]M(?!o+f)")
_SUBJECT = re.compile(
    f"(?:[UPIH]|(?<![wXRcpqN]U)(?<!H)C|o+NA)*(?:o*{_FIELDS}(?![qN]*{_HEAD}|[wX]*s))?(?:(?<=[fq])[UP])?"
)
_SEAT = re.compile(f"[ot]*(?:[qNpk]*R|{_PROPER}(?:o*[qNpki]*[wX]|o+[qNpk]*[Rc]|[qNf](?!.))*)")
_FIRST_OF_SEAT = re.compile(f"[ot]*{_PROPER}")
_SECOND_PATRON = re.compile("aw+")
_UNIT_AFTER = re.compile("[fqN]*[SCIMLGs]")
_MORE_SUBJECT = re.compile(f"(?:[aot]*[wXipq]{{0,2}}f(?![qN]*{_HEAD}))*(?:a[wX]+$)?")
_PLACE = re.compile(
    r"(?P<street>[nd]*[^ndcrR]*s[^ndcrR]*[nd]*)"
    r"|(?P<country>[qNpko]*c[qk]*(?![wXf]))"
    r"|(?P<region>[qpk]*Rk*(?![wXf])|r)"
    r"|(?P<postcode>[iX]?[nd]+)"
    r"|(?P<name>.(?:(?![qpko]*[cR](?![wXf])|[iX]?n)[^ndr])*)"
)
_PLACE_FIRST = re.compile("[nd]+[^nd]*s|s.*[nd]|.*s[nd]|[nd]+$|[qkpo]*c$")
_ADDRESS_LATER = re.compile("[ns]|r.|.c[qk]*$")
_ADDRESS = re.compile("[iXr]?n|d+[^nd]*s|r[nc]|r$")


def cut(shape: str, opens_line: bool) -> list[Part]:
    """The parts of a text, in order. A line opens with a name rather than a place."""
    parts: list[Part] = []
    shape = _LONE_U.sub("U", shape).replace("u", "i").replace("xZ", "ZZ")
    shape = _NUMBERED.sub(_number_as_word, shape).replace("v", "w")
    for segment in _SEGMENT.finditer(shape):
        text = segment.group().replace("e", "w")
        parts.extend(_parts(text, segment.start(), opens_line and not parts))
    has_address = bool(parts and _ADDRESS_LATER.search(shape, parts[0].end))
    for place, (previous, part) in enumerate(pairwise(list(parts)), 1):
        if part.kind == "name":
            attached = previous.kind in _KINDS.values() and not has_address
        else:
            attached = part.start == previous.end
        parts[place] = part._replace(attached=attached)
    return parts


def _number_as_word(found: re.Match[str]) -> str:
    return found[0].translate(str.maketrans("-d", "ow"))


def _parts(shape: str, offset: int, opens_line: bool) -> Iterator[Part]:
    inner = shape.lstrip("ota")
    offset += len(shape) - len(inner)
    shape = inner.rstrip("ota")
    if _NO_ORGANISATION.fullmatch(shape):
        yield Part(offset, offset + len(shape), "none", "common")
        return
    shape = "ww" if shape == "Cw" else shape.replace("x", "w")  # many a town is "College …"
    head = next((shape.index(letter) for letter in _KINDS if letter in shape), None)
    if head is None:
        yield from _headless(shape, offset, opens_line)
        return
    start, end, kind = _name_around(shape, head)
    yield from _parts(shape[:start], offset, opens_line)
    name = shape[start:end].lstrip("ota")
    yield Part(offset + end - len(name), offset + end, kind, _scope(name))
    yield from _parts(shape[end:], offset + end, False)


def _name_around(shape: str, head: int) -> tuple[int, int, str]:
    kind = _KINDS[shape[head]]
    start = _start(shape, head)
    if kind == "company":
        end = len(shape) - len(shape[head:].lstrip("Z"))
        return start, end, kind if start < head else "postcode"
    end = _end(shape, head, named=bool(re.search("[wXRcrp=]", shape[start:head])))
    if kind not in ("university", "hospital"):
        end = _match(_MORE_SUBJECT.match(shape, end)).end()
    if kind == "university":
        if hospital := _OF_HOSPITAL.search(shape, 0, start):
            return _start(shape, hospital.start()), end, "hospital"
        if hospital := _HOSPITAL_AFTER.match(shape, end):
            named = bool(_IS_PROPER.search(shape, start, hospital.end()))
            return start, _end(shape, hospital.end() - 1, named=named), "hospital"
        if "H" in shape[start:end]:
            kind = "hospital"
    return start, end, kind


def _start(shape: str, head: int) -> int:
    """Where the name begins whose head is at `head`."""
    before = shape[:head]
    if adjoining := _ADJOINING_HEADS.search(before):  # "Cancer Center Hospital"
        start = _start(shape, adjoining.start())
        if shape[head] != "U" or "f" not in before[start:]:
            return start
    if not (_FOREIGN_TO_UNIVERSITY if shape[head] in "UP" else _FOREIGN).search(before):
        return 0
    if shape[head] == "U" and _NAMED_AFTER.match(shape, head + 1):
        return len(before.rstrip("qNP"))
    start = _match(_OWN_OPENING.search(before)).start()
    # In "Department of Foo Kyoto University", the department keeps a word.
    is_spare = re.match("w[qNp]*[wXRc]|w[qN]*UH?[wp]", shape[start:])
    return start + 1 if is_spare and _UNFINISHED_UNIT.search(before[:start]) else start


def _end(shape: str, head: int, *, named: bool) -> int:
    """Where it ends. If no proper word stood before the head, one is looked for after it."""
    end = _match(_SUBJECT.match(shape, head + 1)).end()
    linked = shape[end : end + 1] == "o"
    if not linked and (named or (shape[head] not in "UPHG" and "f" in shape[head:end])):
        return end
    seat = _SEAT.match(shape, end)
    if seat is None:
        return end
    if not linked and _SECOND_PATRON.fullmatch(shape, seat.end()):
        return len(shape)
    if _UNIT_AFTER.match(shape, seat.end()):  # the last words are a school's or a street's name
        seat = _FIRST_OF_SEAT.match(shape, end) or seat
    return seat.end()


def _headless(shape: str, offset: int, opens_line: bool) -> Iterator[Part]:
    start = 0
    if opens_line and shape and not _PLACE_FIRST.match(shape):
        address = _ADDRESS.search(shape, 1)
        start = address.start() if address else len(shape)
        yield Part(offset, offset + start, "name", _scope(shape[:start]))
    for found in _PLACE.finditer(shape, start):
        assert found.lastgroup is not None
        yield Part(offset + found.start(), offset + found.end(), found.lastgroup, _scope(found[0]))


def _scope(name: str) -> str:
    if re.fullmatch("q?Uo*p?R", name):
        return "regional"
    if re.search("[wXRcr=ipkdsn]", name):
        return "proper"
    return "national" if "N" in name else "common"


def _match(found: re.Match[str] | None) -> re.Match[str]:
    """For a pattern that also matches nothing."""
    assert found is not None
    return found
