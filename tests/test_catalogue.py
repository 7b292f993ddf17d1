"""The German catalogue is whole, current, and safe to fill."""

import ast
from string import Formatter

import pytest
from messages import PACKAGE, messages, translations

from ddcrules import Text, text
from ddcrules.text import _, german

ENTRIES = [entry for entry in translations() if entry.id]


def placeholders(message):
    return {(name, spec, conversion) for __, name, spec, conversion in Formatter().parse(message) if name is not None}


def test_no_translation_is_missing_or_stale():
    """`make messages` adds what is new and drops what is unused."""
    assert {entry.id for entry in ENTRIES} == {message for __, message in messages()}
    assert [entry.id for entry in ENTRIES if not entry.string or entry.fuzzy] == []


def test_a_translation_has_the_placeholders_of_its_message():
    assert [entry.id for entry in ENTRIES if placeholders(entry.id) != placeholders(entry.string)] == []


def test_a_call_gives_a_value_for_each_placeholder():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if (
                isinstance(node, ast.Call)
                and getattr(node.func, "id", "") == "_"
                and node.keywords
                and all(each.arg for each in node.keywords)
            ):
                wanted = {name for name, *__ in placeholders(node.args[0].value)}
                assert wanted == {keyword.arg for keyword in node.keywords}, f"{path.name}:{node.lineno}"


def test_the_package_reads_the_catalogue_as_babel_does():
    assert german() == {entry.id: entry.string for entry in ENTRIES}


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_what_a_po_editor_saves_is_read_and_a_fuzzy_entry_is_not(line_end, tmp_path, monkeypatch):
    saved = (
        """#, fuzzy\n#| msgid "old"\nmsgid "a"\nmsgstr "b"\n\n"""
        """# note\nmsgid ""\n"say "\n"\\"c\\""\nmsgstr ""\n"d\\n"\n"e"\n"""
    )
    (tmp_path / "de.po").write_text(saved, newline=line_end)
    monkeypatch.setattr(text, "CATALOGUE", tmp_path / "de.po")
    assert german.__wrapped__() == {'say "c"': "d\ne"}


def test_a_value_is_filled_in_its_language_and_its_braces_stay():
    assert _("{a} {b}", a=Text("one", "eins"), b="{x}") == Text("one {x}", "eins {x}")
