"""The review as a spreadsheet, and its answers back into the house file."""

import re
from collections.abc import Iterator, Mapping
from typing import IO

from ..dewey.house import House
from ..dewey.sentences import row_named, sentence
from ..formats.sheet import CODE, Column, Filled, read_sheet, write_sheet
from ..text import Error, Lang, _, printable
from .reading import house_from
from .review import Review
from .values import CHECKED

VERSION = "v1"
RIGHT, WRONG = _("right"), _("wrong")
_ANSWERS = dict.fromkeys((*RIGHT, "yes", "ja", "ok"), True) | dict.fromkeys((*WRONG, "no", "nein"), False)
_ROW = re.compile(r"^[ \t]*\[\[ *row *\]\].*\n(?:(?:[ \t]*(?:#.*)?\n)*[ \t]*[^\s#\[].*\n)*", re.MULTILINE)
"""A row up to its last key. The comments after that belong to what follows."""
COLUMNS = {
    "id": Column(_("Row"), 20),
    "sentence": Column(_("To look up in WebDewey"), 52),
    "example": Column(_("Example"), 28),
    "agree": Column(_("Agree"), 11),
    "disagree": Column(_("Disagree"), 14),
    "marked": Column(_("Note"), 30),
    "answer": Column(_("Answer"), 12, (RIGHT, WRONG), to_fill=True),
    "checked_by": Column(_("Checked by"), 16, to_fill=True),
    "checked_on": Column(_("Checked on"), 13, to_fill=True),
    "edition": Column(_("Edition"), 12, to_fill=True),
    "note": Column(_("Remark"), 26, to_fill=True),
    "covered": Column(_("Groups covered"), 12),
    "basis": Column(_("Ground"), 24),
    "record": Column(_("Record"), 13),
    "code": CODE,
}
_NEEDED = COLUMNS["sentence"], COLUMNS["answer"], CODE


def cells(review: Review, lang: Lang) -> Iterator[list[str]]:
    for usage in review.usages:
        values = usage.as_dict(lang) | {"covered": f"{usage.covered:.0%}", "code": f"{VERSION}-{usage.row.id}"}
        yield ["" if values.get(key) is None else printable(str(values[key])) for key in COLUMNS]


def write(stream: IO[bytes], review: Review, lang: Lang) -> None:
    advice = _(
        "Compare each sentence with WebDewey, all classes that it names, and choose “{right}” or “{wrong}”; say who "
        "looked, when, and in which edition. Leave the rest empty. `ddcrules house HOUSE-FILE --answers THIS-LIST` "
        "then confirms the right rows and withdraws the wrong ones, which you can correct in the house file.",
        right=RIGHT,
        wrong=WRONG,
    )
    notes = [each.to(lang) for each in (advice, *review.summary())]
    write_sheet(stream, _("Rows to look up"), list(COLUMNS.values()), cells(review, lang), lang, lambda: notes)


def _is_answered(row: Filled) -> bool:
    """Above the headings or on a sheet without any, a row needs a code to count."""
    has_code = any(cell.startswith(f"{VERSION}-") for cell, __ in row.cells)
    if row.has_headings:
        return bool(row.value(COLUMNS["answer"])) and (row.is_below or has_code)
    return has_code and any(cell.casefold() in _ANSWERS for cell, __ in row.cells)


def _numbers(text: str) -> list[str]:
    """What a sentence has in any language, and however a later release words it."""
    return sorted(re.findall("[0-9]+", text))


def _answer(filled: Filled, house: House, defaults: Mapping[str, str | None]) -> dict[str, str | bool]:
    """The whole row goes into the house file, so that the answer stays with the words that were looked up."""
    given = {key: filled.value(column) for key, column in COLUMNS.items()}
    if not given["answer"]:
        raise Error(_("its decision or its code is not under its heading"))
    if any(len(set(filled.values(column))) > 1 for column in _NEEDED):
        raise Error(_("columns with the same heading disagree"))
    version, __, name = given["code"].partition("-")
    row = row_named(name, house)
    if version != VERSION or row is None:
        raise Error(_("its code is missing or was changed, or is of a later release"))
    if _numbers(given["sentence"]) != _numbers(sentence(row).en):
        raise Error(_("{name} does not read like this (any more); correct a row in the house file", name=name))
    if (is_right := _ANSWERS.get(given["answer"].casefold())) is None:
        raise Error(_("“{word}” is neither “{yes}” nor “{no}”", word=given["answer"][:40], yes=RIGHT, no=WRONG))
    keys: dict[str, str | bool] = {key: value for key, value in row.written.items() if key not in ("ground", "source")}
    for key, read in CHECKED.items():
        try:
            if not (typed := given[key] or defaults.get(key)):
                raise Error(_("this is empty; fill it in, or give --by, --on and --edition for all rows"))
            keys[key] = read(typed)
        except Error as error:
            raise Error(error.text.at(COLUMNS[key].heading)) from None
    return keys | ({"note": given["note"]} if given["note"] else {}) | ({} if is_right else {"withdrawn": True})


def with_answers(text: str, name: str, sheet: str, defaults: Mapping[str, str | None]) -> tuple[str, list[bool]]:
    """A house file's text with the sheet's answers, and whether each was "right". One mistake refuses the sheet."""
    house, answers = house_from(text, name), dict[object, dict[str, str | bool]]()
    rows = read_sheet(sheet, COLUMNS.values(), _NEEDED, _("not a list of `ddcrules review`"))
    for row in filter(_is_answered, rows):
        try:
            keys = _answer(row, house, defaults)
        except Error as error:
            raise Error(error.text.at(row.place)) from None
        if ("withdrawn" in keys) != ("withdrawn" in answers.setdefault(keys["id"], keys)):
            raise Error(_("another row gives the opposite answer for {name}", name=keys["id"]).at(row.place))
    changed = _written(text.replace("\r\n", "\n"), dict(answers)).replace("\n", "\r\n" if "\r\n" in text else "\n")
    house_from(changed, name)
    return changed, ["withdrawn" not in keys for keys in answers.values()]


def _written(text: str, answers: dict[object, dict[str, str | bool]]) -> str:
    """Each row is edited by itself, since tomlkit would gather all rows in one place and part them from comments."""
    import tomlkit

    def edited(found: re.Match[str]) -> str:
        file = tomlkit.parse(found[0].replace("\xa0", " "))
        [row] = file["row"]
        if keys := answers.pop(row["id"].strip(), None):
            if "withdrawn" not in keys:
                row.pop("withdrawn", None)
            row.update({key: keys[key] for key in (*CHECKED, "note", "withdrawn") if key in keys})
        return tomlkit.dumps(file)

    text = _ROW.sub(edited, text.removesuffix("\n") + "\n")
    return text + "".join(f"\n[[row]]\n{tomlkit.dumps(keys)}" for keys in answers.values())
