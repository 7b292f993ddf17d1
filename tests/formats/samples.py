"""Inputs that several test modules share. They are written here without the package's writers."""

import html
import io
import json
import re
from contextlib import contextmanager

import pymarc
import pytest
from hypothesis import strategies as st

from ddcrules import Error
from ddcrules.fields import BY_ROLE, CODE_TABLES, Role
from ddcrules.formats import dumps, parse
from ddcrules.formats.blocks import split, syntax_of
from ddcrules.formats.decoding import decode
from ddcrules.formats.writing import TARGETS, not_carried
from ddcrules.record import Field, Record, sort_fields

PICA3 = """\
0100 111
0200 0000:08-02-19
0500 Aa
1100 2019
5400 [DDC22ger]550.604341
5401 550
5403 -T1--06
5403 -T2--4341
5410 [DDC23ger]331.11423015118
5411 331.11423
5412 511.8
5413 -T1--015
5450 [stüb]AB 100 $ CD 200

0100 222
0500 Aa

0100 33X
0500 Af
5400 [DDC22ger]004.6
5401 004.6
"""
PLAIN = """\
001A $00000:08-02-19
002@ $0Aa
003@ $0111
011@ $a2019
021A $aBär und Größe
045F $eDDC22ger$a550.604341
045F/01 $a550
045F/03 $f06
045F/03 $g4341
045G $eDDC23ger$a331.11423015118
045G/01 $a331.11423
045G/02 $a511.8
045G/03 $f015
045Z $bstüb$aAB 100$aCD 200

002@ $0Aa
003@ $0222
021A $aNone
045E $e510

002@ $0Af
003@ $033X
045F $eDDC22ger$a004.6
045F/01 $a004.6
"""
MARC = [
    r"""001 111
    008 190208s2019
    082 04 $81\x$a550.604341$qDE-101$222/ger
    083 0# $82\x$a331.11423015118$qDE-101$223/ger
    084 ## $aAB 100$aCD 200$2stüb
    085 ## $81\x$b550
    085 ## $81\x$z1$s06
    085 ## $81\x$z2$s4341
    085 ## $82\x$b331.11423
    085 ## $82\x$s511.8
    085 ## $82\x$z1$s015
    245 00 $aBär und Größe
    887 ## $aAa$2pica-0500""",
    """001 222
    082 74 $a510$qDE-101$223sdnb
    245 00 $aNone
    887 ## $aAa$2pica-0500""",
    r"""001 33X
    082 04 $81\x$a004.6$qDE-101$222/ger
    085 ## $81\x$b004.6
    887 ## $aAf$2pica-0500""",
]


def marc_record(lines, kind="a"):
    """A pymarc record from lines such as `082 04 $a510`."""
    record = pymarc.Record(leader=f"00000n{kind}m a2200000uu 4500")
    for tag, rest in (line.strip().split(" ", 1) for line in lines.split("\n")):
        if tag < "010":
            record.add_field(pymarc.Field(tag, data=rest))
        else:
            subfields = [pymarc.Subfield(part[0], part[1:]) for part in rest.split("$")[1:]]
            record.add_field(pymarc.Field(tag, pymarc.Indicators(*rest[:2].replace("#", " ")), subfields))
    return record


def iso(lines, kind="a"):
    return marc_record(lines, kind).as_marc()


def one(data, **options):
    [record] = parse(data, **options)
    return record


def rules(record):
    return [problem.rule for problem in record.problems]


def converted(records, to, **options):
    """The output, and the losses."""
    losses = []
    return dumps(records, to, on_loss=lambda _, loss: losses.append(loss.en), **options), losses


def outcome(data, targets=TARGETS):
    """All that reading and writing these bytes gives."""
    try:
        blocks = list(split(io.BytesIO(data)))
    except Error as error:
        return error.text
    records = [record for block in blocks for record in decode(block)]
    classified = [record for block in blocks for record in decode(block, classified_only=True)]
    assert [record.position for record in records] == list(range(1, len(records) + 1))
    assert all(record in classified for record in records if record.fields or "record-unreadable" in rules(record))
    beside = [(record.line, record.title, not_carried(record, "pica3")) for record in records]
    return blocks, records, classified, beside, [converted(records, to) for to in targets]


@contextmanager
def without_short_cuts():
    """As if the folder `fast` were not there."""
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("ddcrules.formats.blocks.find_spec", lambda name: None)
            syntax_of.cache_clear()
            yield
    finally:
        syntax_of.cache_clear()


def _files():
    lines = [record.splitlines() for record in PLAIN.split("\n\n")]
    marked = [[line.replace("$", "\x1f") for line in record] for record in lines]
    arrays = [
        [[line[:4], line.split(" ")[0][5:] or None, *re.split(r"\$(.)", line)[1:]] for line in record]
        for record in lines
    ]

    def xml(record, field, subfield, occurrence):
        return "\n".join(
            record.format(
                "\n".join(
                    field.format(tag, occurrence(number), "".join(map(subfield.format, rest[::2], rest[1::2])))
                    for tag, number, *rest in fields
                )
            )
            for fields in arrays
        )

    def download(records):
        return "".join(
            f"SET: S4 [3] TTL: {index}    PPN: {number}     SEITE1 .\n\n{record.strip()}\n\n"
            for index, (number, record) in enumerate(zip(["111", "222", "33X"], records, strict=True), 1)
        )

    picaxml = xml(
        "<record>{}</record>",
        '<datafield tag="{}"{}>{}</datafield>',
        '<subfield code="{}">{}</subfield>',
        lambda number: f' occurrence="{number}"' if number else "",
    )
    ppxml = xml(
        "<p:record><p:global>{}</p:global></p:record>",
        '<p:tag id="{}" occ="{}">{}</p:tag>',
        '<p:subf id="{}">{}</p:subf>',
        lambda number: int(number) if number else "",
    )
    marcxml = "\n".join(pymarc.record_to_xml(marc_record(each)).decode() for each in MARC)
    texts = {
        "pica3": PICA3,
        "plain": PLAIN,
        "normalized": "".join("\x1e".join(record) + "\x1e\n" for record in marked),
        "binary": "".join("\x1e".join(record) + "\x1e\x1d" for record in marked),
        "import": "".join("\x1d\n" + "".join(f"\x1e{field}\n" for field in record) for record in marked),
        "winibw": download(PLAIN.replace("$", "ƒ").split("\n\n")),
        "winibw-pica3": download(re.sub("0100 .*\n", "", PICA3).split("\n\n")),
        "picajson": "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in arrays),
        "picajson-array": json.dumps(arrays, ensure_ascii=False, indent=1),
        "picaxml": f'<collection xmlns="info:srw/schema/5/picaXML-v1.0">\n{picaxml}\n</collection>',
        "ppxml": f'<p:collection xmlns:p="http://www.oclcpica.org/xmlns/ppxml-1.0">\n{ppxml}\n</p:collection>',
        "marcxml": f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{marcxml}\n</collection>',
    }
    return {name: text.encode() for name, text in texts.items()} | {"marc": b"".join(map(iso, MARC))}


FILES = _files()
"""The same three records in the forms of PICA, in ISO 2709 and in MARCXML."""
_DICTS = [marc_record(each).as_dict() for each in MARC]
ALL_FILES = FILES | {
    "mrk": "\n".join(str(marc_record(each)) for each in MARC).encode(),
    "marcxml": html.unescape(FILES["marcxml"].decode()).encode(),
    "marctext": re.sub("(?m)^ +", "", "\n\n".join(MARC)).encode(),
    "marcjson": "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in _DICTS).encode(),
    "marcjson-array": json.dumps(_DICTS, ensure_ascii=False, indent=1).encode(),
}
REAL_PICA = ["dnb-10000.dat.gz", "dnb-900.dat", "dnb-plain.pp", "k10plus-winibw.txt"]
REAL_MARC = ["dnb-2024.mrc", "dnb-series-b.mrc", "dnb-sru-2026.xml", "dnb-2012.xml", "zdb-oai.xml"]


def shown(records):
    """Records as PICA3, with their problems, whatever they were read from."""
    return "\n".join("\n".join([str(record), *rules(record)]) + "\n" for record in records)


@st.composite
def records(draw):
    """Records that every family can hold."""
    number = st.from_regex(r"[0-9]{3}(\.[0-9]{1,8})?", fullmatch=True)
    word = st.text("AZaz09üß.-/<&\"'$ ", min_size=1, max_size=8).map(str.strip).filter(bool)
    fields = []
    for position in sorted(draw(st.sets(st.integers(1, 5), max_size=3))):
        parts = [
            (Role.NUMBER, (("e", draw(st.sampled_from(["DDC22ger", "DDC23eng", "DDCbio01"]))), ("a", draw(number))))
        ]
        parts += [(Role.BASE, (("a", each),)) for each in draw(st.lists(number, min_size=1, max_size=2))]
        parts += [(Role.SCHEDULE, (("a", each),)) for each in draw(st.lists(number, max_size=2))]
        tables = st.tuples(st.sampled_from(list(CODE_TABLES)), st.text("0123456789", min_size=1, max_size=5))
        parts += [(Role.TABLE, (each,)) for each in draw(st.lists(tables, max_size=3))]
        fields += [Field(BY_ROLE[position, role].tag, BY_ROLE[position, role].occurrence, each) for role, each in parts]
    for scheme, notations in draw(st.lists(st.tuples(word, st.lists(word, min_size=1, max_size=3)), max_size=2)):
        fields.append(Field("045Z", "", (("b", scheme), *(("a", each) for each in notations))))
    return Record(
        *sort_fields(fields),
        id=draw(st.from_regex("[0-9]{1,9}X?", fullmatch=True)),
        type=draw(st.sampled_from([None, "Aa", "Advz"])),
        entered=draw(st.none() | st.dates().map(lambda day: day.replace(1972 + day.year % 24 * 4))),
        year=draw(st.sampled_from([None, "1999", "20XX"])),
    )
