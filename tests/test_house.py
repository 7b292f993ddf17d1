"""The house file: what it changes, and how its mistakes are refused."""

from pathlib import Path

import pytest

from ddcrules import Error, Group, Number, Text, build, check, explain, read_house
from ddcrules.house import basis, house_from, row_named, sentence

SAMPLE = Path(__file__).parents[1] / "corpus" / "samples" / "house.toml"
CHECKED = 'checked_by = "Erschließung"\nchecked_on = 2026-03-02\nedition = "DDC23ger"\n'
CATS = Group.of("636.80943", ["636.8"], "T2--43")


def house(text):
    return house_from(f"version = 1\n{text}")


def levels(group, own=None):
    return {finding.level for finding in check(group, house=own, level="info")}


def test_confirming_a_row_turns_a_question_into_a_warning_that_names_it():
    own = house(f'[[row]]\nid = "zeros-636.8"\n{CHECKED}')
    assert levels(CATS) == {"info"}
    [finding] = check(CATS, house=own)
    assert (finding.level, finding.ground) == ("warning", "confirmed")
    assert "zeros-636.8" in finding.rests_on
    assert basis(row_named("zeros-636.8", own)).en == "checked in WebDewey by Erschließung on 2026-03-02, DDC23ger"


def test_a_replaced_row_holds_in_place_of_ours():
    own = house('[[row]]\nid = "add-629.13252"\nto = "629.13252"\nadd = "629.1333*"\nafter = "629.133"')
    assert build("629.13252", "629.133352", house=own).group().number.text == "629.13252352"
    assert explain(Group.of("629.1325252", ["629.13252"], "629.133352"), house=own).verdict != "exact"


def test_a_withdrawn_row_no_longer_builds():
    assert build("355.83", "623.7475").group().number.text == "355.8375"
    with pytest.raises(Error, match="No pattern says"):
        build("355.83", "623.7475", house=house('[[row]]\nid = "add-355.83"\nwithdrawn = true')).group()


def test_added_rows_of_all_three_kinds():
    own = read_house(SAMPLE)
    for group in (
        Group.of("635.976366", ["635.976"], "583.66"),
        Group.of("684.1600943", ["684.16"], "T2--43"),
        Group.of("688.72042", ["688.72"]),
    ):
        assert explain(group).verdict != "exact"
        assert explain(group, house=own).verdict == "exact"


def test_an_instruction_can_be_pasted_from_webdewey():
    own = house('[[row]]\nid = "a"\nto = "684.16, 684.18"\nadd = "T2—41 – T2—49"\nafter = "T2—4"')
    assert sentence(own.rows[0]).en == "Add to 684.16 or 684.18 the digits that follow 4 in T2--41-49."
    own = house('[[row]]\nid = "a"\nto = "684.16"\nadd = "620–690"\nafter = "6"')
    assert build("684.16", "698.1", house=own).group().number.text == "684.16981"


def test_a_notation_that_is_stated_to_be_built_or_not():
    group = Group.of("684.165", ["684.165"])
    assert not levels(group)
    assert levels(group, house('[[notation]]\nnumber = "684.165"\nbuilt = "with symbol"')) - {"info"}
    group = Group.of("636.700943", ["636.700943"])
    assert levels(group)
    assert not levels(group, house('[[notation]]\nnumber = "636.700943"\nbuilt = false'))


def test_labels_levels_and_rules():
    own = read_house(SAMPLE)
    assert own.labels == {Number("636.7"): Text("Dogs", "Hunde")}
    assert levels(Group.of("720.943", ["720"], "T1--09", "T2--43"), own) == {"warning"}
    [finding] = check(Group.of("943.55", ["943"], "T2--4355"), house=own)
    assert (finding.rule, finding.level) == ("house-local-place", "warning")


@pytest.mark.parametrize("path", [SAMPLE, Path(__file__).with_name("releases") / "1.2.0" / "house.toml"])
def test_the_sample_and_the_released_file_open_whole_and_hold(cli, path):
    own, result = read_house(path), cli("house", path)
    assert [len(each) for each in (own.rows, own.withdrawn, own.entries, own.rules, own.examples)] == [5, 1, 2, 1, 2]
    assert (result.exit_code, result.stdout) == (0, "")
    assert "4 of 4" in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_as_windows_saves_it(tmp_path, encoding):
    (tmp_path / "h.toml").write_bytes(SAMPLE.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    own = read_house(tmp_path / "h.toml")
    assert (own.rules, own.examples) == (read_house(SAMPLE).rules, read_house(SAMPLE).examples)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('findings = ["house-local-place"]', "findings = []", "found, but not expected: house-local-place"),
        ("5403 -T2--4355", "543 -T2--4355", "543 -T2--4355"),
        ("findings = []", 'findings = ["bridge-stored"]', "expected, but not found: bridge-stored"),
        ('after = "58"', 'after = "5"', "our-shrubs: 635.976366 = 635.976 583.66: the steps give 635.9768366"),
    ],
)
def test_an_example_that_does_not_hold(cli, tmp_path, old, new, said):
    (tmp_path / "h.toml").write_text(SAMPLE.read_text("utf-8").replace(old, new), "utf-8")
    result = cli("house", tmp_path / "h.toml")
    assert result.exit_code == 1
    assert said in result.stdout


ROW = '[[row]]\nid = "a"\nto = "684.16"\n'


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (ROW + "add = „T2“", 5, "straight quotes"),
        (ROW + 'ad = "T2"', 5, "did you mean “add”"),
        (ROW + 'add = "T7"', 5, "should look like"),
        (ROW + 'add = "636.8-636.1"', 5, "ends before it begins"),
        (ROW + 'add = "583-588"\nafter = "59"', 6, "not all of 583-588"),
        (ROW + 'add = "T2"\nzeros = 1', 2, "just one of"),
        (ROW + 'zeros = 1\nafter = "5"', 6, "does not go with zeros"),
        (ROW + 'entries = ";"', 5, "this is empty"),
        ('[[row]]\nid = "a"\nto = ";"\nzeros = 1', 4, "this is empty"),
        ('[[rule]]\nname = "a"\n[[rule]]\nname = "house-a"', 5, "“house-a” stands in the file twice"),
        (ROW + "zeros = 7", 5, "should look like"),
        (ROW + 'entries = "0[12]"', 5, "should look like"),
        (ROW + "zeros = 1\n" + ROW + "zeros = 2", 7, "twice"),
        (ROW + 'zeros = 1\nchecked_by = "x"', 2, "checked_on = … is missing"),
        ('[[row]]\nid = "a"\nto = 684.10\nzeros = 1', 4, "in quotes"),
        ('[[row]]\nid = "a"\nto = "920.0"\nadd = "T2"', 4, 'to = "920", first = "0"'),
        ('[[row]]\nid = "a"\nto = "*"\nadd = "T2"', 4, "any number"),
        ('[[row]]\nid = "a"\nadd = "T2"', 2, "to = … is missing"),
        ('[[row]]\nid = "add-759.6"\nto = "759.06"\nadd = "T2"', 3, "has no row “add-759.6”"),
        ('[[row]]\nid = "zeros-636.8"', 2, "checked_by = … is missing"),
        ('[[row]]\nid = "zeros-636.8"\n' + CHECKED.replace("2026-03-02", '"2/3/2026"'), 5, "02.03.2026"),
        ('[row]\nid = "a"', 2, "heading [[row]]"),
        ('\n[[rows]]\nid = "a"', 3, "did you mean “row”"),
        ('[[notation]]\nnumber = "63,67"\nlabel = "x"', 3, "not a Dewey number"),
        ('[[notation]]\nnumber = "636.7"\nbuilt = true', 4, "with symbol"),
        ('[[notation]]\nnumber = "636.7"', 2, "built = … is missing"),
        ('[levels]\nbridge-store = "info"', 3, "did you mean “bridge-stored”"),
        ('[levels]\nbridge-stored = "fatal"', 3, "“error”, “warning”, “info”"),
        ('[[rule]]\nname = "a"\nlevel = "info"\nmessage = "x"\nfind = "(T2--43"', 6, "find: "),
        ('[[example]]\ntitle = "a"\nfields = "5400 636.7"\nfindings = ["house-b"]', 5, "“house-b” is not known"),
    ],
)
def test_a_mistake_is_refused_with_its_line_and_cause(text, line, cause):
    with pytest.raises(Error) as refused:
        house(text)
    assert str(refused.value).startswith(f"house.toml, line {line}: ")
    assert cause in str(refused.value)
    assert refused.value.text.de.startswith(f"house.toml, Zeile {line}: ")


@pytest.mark.parametrize(("text", "cause"), [("", "version = 1"), ("version = 2", "version 2 is not known")])
@pytest.mark.parametrize("command", [["house"], ["review", "-", "--house"], ["check", "-", "--house"]])
def test_a_mistake_ends_a_command_with_status_2(cli, tmp_path, command, text, cause):
    (tmp_path / "h.toml").write_text(text)
    result = cli(*command, tmp_path / "h.toml", stdin="5400 636.7")
    assert result.exit_code == 2
    assert "h.toml, line 1: " in result.stderr and cause in result.stderr


@pytest.mark.parametrize("typed", ["2026-03-14", '"14.3.2026"', '"14. 03. 26"', '"2026-03-14 00:00:00"', '"46095"'])
def test_a_day_as_people_and_spreadsheets_write_it(typed):
    [row] = house('[[row]]\nid\xa0= "zeros-636.8"\n' + CHECKED.replace("2026-03-02", typed)).rows
    assert row.written["checked_on"] == "2026-03-14"
