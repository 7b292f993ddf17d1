"""Whatever looks like a field is read or named, and a fault costs only the record in which it lies."""

import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest
from formats.samples import FILES, PICA3, PLAIN, converted, one, rules, shown

import ddcrules
from ddcrules import Error, check
from ddcrules.formats import dumps, parse
from ddcrules.formats.cutting import cut
from ddcrules.formats.decoding import line_of
from ddcrules.formats.syntax import MAX_PARTS, Syntax
from ddcrules.notation import pasted_number

TEXTS = {"pica3": PICA3, "plain": PLAIN}
XML = FILES["marcxml"].decode()


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("end", ["\v", "\u2028", "\u2029", "\x85", "\r"])
@pytest.mark.parametrize("count", [3, -1])
def test_any_line_break_ends_a_line(name, end, count):
    assert shown(parse(TEXTS[name].replace("\n", end, count))) == PICA3


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("bullet", ["• ", "•\t", "> ", ">> ", "* ", "– ", "\uf0b7\t", "o\t", "1. ", "\f"])
def test_bullets_and_quotation_marks_are_no_part_of_a_line(name, bullet):
    lines = [bullet + line if line or ">" in bullet else "" for line in TEXTS[name].split("\n")]
    assert shown(parse("\n".join(lines))) == PICA3


def test_a_hyphen_is_a_bullet_in_pica3():
    assert shown(parse(re.sub("(?m)^(?=.)", "- ", PICA3))) == PICA3


@pytest.mark.parametrize(
    "text",
    [
        "Was: 5400 [DDC22ger]620\n0100 1\n5401 510",
        "0100 1\n4000 Title 5400 [DDC22ger]620\n5401 510",
        "0100 1\nsee above\n| 5400 | 620 |\n5401 510",
        "0100 1\n# 5400 620\n5401 510",
        "0100 1\n5401 510\n\n# 5400 620\n",
        "0100 1\n082 04 $a620\n5401 510",
        "5400 620\nSET: S1 [1] TTL: 1 PPN: 1\n\n5401 510",
        "003@ $01\n045F/01 $a510\n#045F $a620",
        "003@ $01\n021A $aTitle\t045F $a620\n045F/01 $a510",
        "0100 1\n4000 Title\\n5400 620\n5401 510",
        "0100 1\n1100 20245400 [DDC22ger]620\n5401 510",
        "=082  04$a620\n003@ \x1f01\x1e045F/01 \x1fa510\x1e\n",
        "003@ $01\n045F/01 $a510\n045F/07 $a620",
    ],
)
def test_a_field_that_is_not_read_is_named(text):
    records = parse(text)
    assert [str(field) for field in records[0].fields] == ["5401 510"]
    assert re.search("620|045F/07", str([record.problems for record in records]))


def test_a_field_within_a_classification_field_is_named():
    assert "045F/03" in str(one("045F $a510\n045F/01 $a510 045F/03 $f03").problems)


@pytest.mark.parametrize(
    "line", ["# on the fields 5400-5444", "4000 Bericht 5400 aus dem Jahr 1990", "2000 3-540-5400-123"]
)
def test_a_mere_mention_is_no_field(line):
    assert rules(one(f"0100 1\n{line}\n5401 510")) == []


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\v"])
def test_a_repeated_record_number_begins_a_record(name, end):
    assert shown(parse((TEXTS[name] * 2).replace("\n\n", "\n").replace("\n", end))) == f"{PICA3}\n{PICA3}"


def test_the_record_number_need_not_come_first():
    records = parse("5400 510\n5401 510\n0100 1\n5400 620\n5401 620\n0100 2")
    assert [(record.id, str(record.groups[0].number)) for record in records] == [("1", "510"), ("2", "620")]


def test_the_lines_of_a_record_are_limited():
    assert "too many fields" in one("4000 x\n" * (MAX_PARTS + 2)).problems[0].message.en


@pytest.mark.parametrize("typed", ["914.3 22", "636.700943\t12", "636.7 123", "510 2", "[DDC23ger]914.3\xa022"])
def test_what_follows_a_number_is_never_part_of_it(typed):
    assert not pasted_number(typed)[1].well_formed


@pytest.mark.parametrize(
    "typed", [" 636.700943\n", "636.7/00943", "636.7’009′43", "636.700 943", "[DDC23ger] 636.700943"]
)
def test_marks_and_printed_groups_are(typed):
    assert pasted_number(typed)[1].text == "636.700943"


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("keys", [("_id", "record", "more"), ("record", "_id"), ("more", "record")])
def test_the_keys_of_pica_json_come_in_any_order(keys, indent):
    values = [{"record": each, "_id": "]]", "more": [{"a": [[1]]}, {}]} for each in json.loads(FILES["picajson-array"])]
    assert shown(parse(json.dumps([{key: each[key] for key in keys} for each in values], indent=indent))) == PICA3


@pytest.mark.parametrize("wrap", [lambda record: record, lambda record: {"_id": "1", "record": record}])
@pytest.mark.parametrize("new", ['"None', "None", '["None"', '{"None"'])
def test_one_bad_record_in_a_json_array(wrap, new):
    text = json.dumps([wrap(each) for each in json.loads(FILES["picajson-array"])])
    assert [rules(record) for record in parse(text.replace('"None"', new))] == [[], ["record-unreadable"], []]


@pytest.mark.parametrize("opening", ["<!--", "<![CDATA[", "<?x "])
@pytest.mark.parametrize("later", ["", "<!-- sound --><?pi?>"])
def test_markup_left_open_costs_no_record(opening, later):
    records = parse(XML.replace("None", opening).replace("</collection>", later + "</collection>"))
    assert [rules(record) for record in records] == [[], ["record-repaired"], []]


def test_a_record_in_a_comment_is_none():
    first, second, third = re.findall("<record.*?</record>", XML)
    assert [record.id for record in parse(f"<collection>{first}<!--{second}-->{third}</collection>")] == ["111", "33X"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("<collection ", '<collection a="1" a="2" '), ("</record>\n", "</record><!--\n"), ("\n</c", "&</c")],
)
def test_a_fault_of_the_envelope_is_no_record(old, new):
    records = parse(XML.replace(old, new, 1))
    assert [record.id for record in records] == ["111", "222", "33X"]
    assert [problem.message.en[:19] for record in records for problem in record.problems] == ["outside the records"]


def test_fields_outside_any_record_are_a_lost_record():
    first, second, third = re.findall("<record.*?</record>", XML)
    records = parse(f"<collection>{first}{second.replace('record', 'Record')}{third}</collection>")
    assert [rules(record) for record in records] == [[], ["record-unreadable"], []]


DIAGNOSTIC = "<diagnostic><uri>info:srw/diagnostic/1/10</uri><message>Query syntax error</message></diagnostic>"


def sru(*payloads, after=""):
    records = "".join(f"<record><recordData>{each}</recordData></record>" for each in payloads)
    return f"<searchRetrieveResponse><records>{records}</records>{after}</searchRetrieveResponse>"


def test_the_servers_words_are_shown():
    record = re.findall("<record.*?</record>", XML)[0]
    with pytest.raises(Error, match="info:srw/diagnostic/1/10 Query syntax error"):
        parse(sru(after=DIAGNOSTIC))
    with pytest.raises(Error, match="badArgument No such set"):
        parse('<OAI-PMH><error code="badArgument">No such set</error></OAI-PMH>')
    assert "Query syntax error" in one(sru(record, after=DIAGNOSTIC)).problems[0].message.en
    for payload in (DIAGNOSTIC, "<dc/>", "&lt;record/&gt;"):
        assert [rules(each) for each in parse(sru(record, payload, record))] == [[], ["record-unreadable"], []]


def test_folios_pica_has_its_fields_in_metadata():
    text = FILES["picaxml"].decode().replace("</record>", "</metadata></record>")
    assert (
        shown(parse(text.replace("<record>", "<record><header><identifier>1</identifier></header><metadata>"))) == PICA3
    )


def test_a_declared_encoding_may_have_blanks():
    data = '<?xml version = "1.0" encoding = "ISO-8859-2" ?>' + XML.replace("None", "Łódź")
    assert parse(data.encode("iso8859-2"))[1].title == "Łódź"


@pytest.mark.parametrize("end", ["\x1d", "\n"])
def test_holdings_with_leaders_of_their_own_belong_to_their_title(end):
    title = "0000{0}  \x1e003@ \x1f0{0}\x1e{end}0000{0} 9\x1e101@ \x1fa9\x1e{end}0000{0} 9 1\x1e203@/01 \x1f07\x1e{end}"
    records = parse(title.format(1, end=end) + title.format(2, end=end))
    assert dumps(records, "plain") == "\n".join(f"003@ $0{n}\n101@ $a9\n203@/01 $07\n" for n in (1, 2))


def test_the_last_binary_record_needs_no_end_mark():
    assert [str(record) for record in parse(FILES["binary"][:-1])] == PICA3.strip().split("\n\n")


@pytest.mark.parametrize("sign", ["045M/90 $bRVK$aAB 100", "045Q/01 $9123$846.71", "045Z $9123$8AB 100"])
def test_other_catalogues_are_not_judged_as_dnb(sign):
    record = one(f"003@ $01\n045F $a598\n045G $a590\n{sign}")
    assert (check(record), [plain.typed for plain in record.plain]) == ([], ["598"])


@pytest.mark.parametrize(("field", "hint"), [("045F $a598", True), ("045F $eDDC23ger$a598", False)])
def test_without_any_sign_there_is_a_hint(field, hint, cli):
    assert ("--dialect k10plus" in cli("check", "-", stdin=f"003@ $01\n{field}").stderr) == hint


def test_an_entry_of_an_add_table_in_k10plus():
    [group] = one("045H/20 $e23$a598.0994$c598$f093-099:074$d930-990:01$Acoli-ana").groups
    assert ([str(each) for each in group.add_tables], group.schedule) == (["093-099:074", "930-990:01"], ())
    assert "component-malformed" not in [finding.rule for finding in check(group)]


def test_k10plus_in_pica3():
    record = one("045H/20 $e23$a598$c598\n045X $irvk$aA!1!$aB 2")
    assert converted(record, "pica3") == ("5420 [23]598-G--598\n5060 [rvk]$aA!1!$aB 2\n", [])
    linked = one("5420 [23]598-G--598\n5060 [rvk]!123!A 1")
    assert (linked.others, converted(linked, "plain")[1][0].split(":")[0]) == ((), "045X $irvk$9123$8A 1")


@pytest.mark.parametrize("name", [name for name in FILES if name not in ("marc", "binary")])
def test_a_field_knows_its_line(name):
    data = FILES[name].replace(b"<datafield", b"\n<datafield")
    lines = data.decode().split("\n")
    for record in parse(data):
        for field in record.fields:
            line = line_of(record, field)
            assert field.subfields[-1][1] in "".join(lines[line - 1 : line + 7 if name == "picajson-array" else line])


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("\n\n0100 1\n5401 510\n5403 -T1--03\n• 5403 -T1--03", [4, 5, 6]),
        ("=LDR  x\n=082  04$81$a510\n=083  04$82$a510\n=085  \\\\$81$b510\n=085  \\\\$82$b510", [2, 4, 3, 5]),
        ("003@ $01\n045H $a510$c510\n045H $a620$c620", [2, 2, 3, 3]),
    ],
)
def test_equal_fields_have_lines_of_their_own(text, lines):
    record = one(text)
    assert [line_of(record, field) for field in record.fields] == lines


@pytest.mark.parametrize(
    ("name", "to", "count"),
    [("plain", "pica3", "3 in 2 of 3"), ("normalized", "marc", "3 in 2 of 3"), ("marc", "plain", "2 in 2 of 3"),
     ("marcxml", "picaxml", "2 in 2 of 3"), ("plain", "picaxml", None), ("marc", "marcxml", None),
     ("pica3", "marc", None)],
)  # fmt: skip
def test_convert_counts_what_it_does_not_carry(name, to, count, cli):
    lines = [line for line in cli("convert", "-", "--to", to, stdin=FILES[name]).stderr.split("\n") if "titles" in line]
    assert lines == ([f"not carried to {to}: titles and other fields ({count} records)"] if count else [])


def test_convert_cannot_steer_a_terminal():
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "ddcrules", "convert", "-", "--to", "pica3"]
    subprocess.run(command, input=b"5401 510\n5450 [x]\x1b[2J", stdout=terminal, stderr=subprocess.DEVNULL, check=True)
    os.close(terminal)
    with open(screen, "rb", buffering=0) as stream:
        assert stream.read(99) == b"5401 510\r\n5450 [x]\\x1b[2J\r\n"


def test_no_pattern_has_a_possessive_group():
    """They match wrongly before Python 3.11.5. Atomic groups do the same work."""
    sources = Path(ddcrules.__file__).parent.rglob("*.py")
    assert [
        path.name for path in sources if re.search(r"(?<!\\)\)([*+?]|\{[0-9,]+\})\+", path.read_text("utf-8"))
    ] == []


def test_a_collection_of_other_things_is_not_an_empty_one():
    with pytest.raises(Error, match="<r> is no record"):
        parse("<collection><r><d082><sa>510</sa></d082></r></collection>")


def test_subfields_in_an_unknown_element_of_pica_xml():
    fields = '<datafield tag="003@"><subfield code="0">1</subfield></datafield>'
    stray = '<field tag="045F"><subfield code="a">510</subfield></field>'
    assert "“<field> 045F” is not a field" in one(f"<record>{fields}{stray}</record>").problems[0].message.en


@pytest.mark.parametrize("name", ["marc", "normalized"])
def test_records_of_another_format_after_xml_are_a_lost_record(name):
    assert "record-unreadable" in rules(parse(FILES["marcxml"] + FILES[name])[-1])


def test_a_long_record_is_not_searched_anew_with_each_chunk():
    searched = []
    pieces = cut([b"x" * 100] * 1000, 0, Syntax("pica", lambda data, *_: searched.append(len(data)) or 0, None))
    assert [len(data) for __, data in pieces] == [100_000]
    assert sum(searched) < 4 * 100_000


def test_parse_is_not_for_files(tmp_path):
    with pytest.raises(Error, match="use read"):
        parse(tmp_path)
