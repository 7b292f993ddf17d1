"""Why components are stored: the index keys of the field descriptions, and queries on them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, NoReturn
from unicodedata import normalize

from .fields import CODE_TABLES, FIELDS, OTHER_SCHEME, Role
from .notation import TABLES, Number, parse_notation, significant, tidy
from .record import Field, Record, Records, records_of
from .text import Error, Text, _

__all__ = ["find", "index_document", "index_keys"]

MAX_NESTING = 50

_INDEX_TYPES = {"DDO": "DDT", "DDY": "DDT", "DDH": "DDT", "DDW": "DDT", "KLA": "SYS"}
"""An index type holds all that its keys hold."""
_INDEX_KEYS = tuple(dict.fromkeys([*(key for spec in FIELDS for key in spec.index_keys), *_INDEX_TYPES.values()]))
_TEXT_KEYS = {*OTHER_SCHEME.index_keys, "SYS"}
_ROLES = (Role.NUMBER, Role.BASE, Role.SCHEDULE, Role.TABLE)
_QUERY_KEYS = {key.lower(): key for key in (*_INDEX_KEYS, *_ROLES)}

_OPERATORS = {"UND": "AND", "ODER": "OR", "NICHT": "NOT", "GRUPPE": "GROUP"}
_TOKEN = re.compile(r'[()]|(?:"[^"]*"|[^\s()"])+|"')
_TERM = re.compile(r'(?:([^:"]*):)?(.*)', re.DOTALL)

_PLAIN = "plain"

_Test = Callable[[Sequence[Field]], bool]


def _fields(record: Record) -> list[Field]:
    """A number without components is found as a group's full number would be, after the record's groups."""
    fields = record.fields
    for index, plain in enumerate(record.plain, len(record.groups) + 1):
        if (notation := plain.notation) and (not notation.table or notation.table in TABLES):
            field = Field.of(min(index, 5), Role.TABLE if notation.table else Role.NUMBER, notation)
            fields.append(replace(field, origin=_PLAIN))
    return fields


def _postings(fields: Iterable[Field]) -> Iterator[tuple[str, str]]:
    """Each index key and role, with each value that it finds the fields by."""
    for field in fields:
        spec = field.spec
        for code, typed in field.subfields:
            value = typed.strip() if spec.role is Role.OTHER else tidy(typed)
            keys = [key for key, codes in spec.index_keys.items() if code in codes]
            if not (value and keys):
                continue
            if spec.role is Role.TABLE:
                value = f"{CODE_TABLES[code]}--{value}"
            for key in (*keys, _INDEX_TYPES.get(keys[0], keys[0]), spec.role):
                yield key, value


def _collect(record: Record, keys: Iterable[str]) -> dict[str, list[str]]:
    found: dict[str, dict[str, None]] = {str(key): {} for key in keys}
    for key, value in _postings(_fields(record)):
        if key in found:
            found[key][value] = None
    return {key: list(values) for key, values in found.items() if values}


def index_keys(record: Record) -> dict[str, list[str]]:
    """The values under each index key, once each and in the record's order. Keys without values are left out."""
    return _collect(record, _INDEX_KEYS)


def index_document(record: Record) -> dict[str, str | list[str]]:
    """A flat document for Solr or Elasticsearch: `id`, the index keys, and the notations by role."""
    return {"id": record.name} | {key.lower(): values for key, values in _collect(record, _QUERY_KEYS.values()).items()}


def find(query: str, records: Records) -> Iterator[Record]:
    """The records that match, such as `T2--43* AND T1--092`. A faulty query raises `Error` before any is read."""
    matches = _Parser(query).parse()
    return (record for record in records_of(records) if matches(_fields(record)))


class _Token(NamedTuple):
    text: str
    position: int

    @property
    def operator(self) -> str:
        return _OPERATORS.get(self.text.upper(), self.text.upper())

    def refuse(self, what: Text) -> NoReturn:
        raise Error(_("query, position {position}: {what}", position=self.position, what=what))

    def expected(self, what: Text) -> NoReturn:
        found = self.text or _("the end")
        self.refuse(_("expected {what}, found {found}", what=what, found=found))


class _Parser:
    """Recursive descent. NOT binds tightest, then AND, then OR; `a NOT b` is `a AND NOT b`."""

    def __init__(self, query: str) -> None:
        tokens = [_Token(match[0], match.start() + 1) for match in _TOKEN.finditer(query)]
        for token in tokens:
            if token.text == '"':
                token.refuse(_("the quotation mark is not closed"))
        self.ahead = [_Token("", len(query) + 1), *reversed(tokens)]

    def take(self, operator: str) -> bool:
        return self.ahead[-1].operator == operator and bool(self.ahead.pop())

    def parse(self) -> _Test:
        test = self.either(0)
        if not self.take(""):
            self.ahead[-1].expected(_("AND, OR or NOT"))
        return test

    def either(self, depth: int) -> _Test:
        tests = [self.both(depth)]
        while self.take("OR"):
            tests.append(self.both(depth))
        return lambda fields: any(test(fields) for test in tests)

    def both(self, depth: int) -> _Test:
        tests = [self.operand(depth)]
        while self.take("AND") or self.ahead[-1].operator == "NOT":
            tests.append(self.operand(depth))
        return lambda fields: all(test(fields) for test in tests)

    def operand(self, depth: int) -> _Test:
        token = self.ahead[-1]
        if depth > MAX_NESTING:
            token.refuse(_("nested more than {max_nesting} deep", max_nesting=MAX_NESTING))
        if self.take("NOT"):
            test = self.operand(depth + 1)
            return lambda fields: not test(fields)
        if self.take("GROUP"):
            test = self.operand(depth + 1)
            return lambda fields: any(map(test, _groups(fields)))
        if self.take("("):
            test = self.either(depth + 1)
            if not self.take(")"):
                self.ahead[-1].expected(_("AND, OR, NOT or )"))
            return test
        if token.operator in ("", ")", "AND", "OR"):
            token.expected(_("a search term"))
        return _term(self.ahead.pop())


def _groups(fields: Sequence[Field]) -> Iterator[list[Field]]:
    for group in {field.spec.group for field in fields} - {None}:
        if own := [field for field in fields if field.spec.group == group and field.origin != _PLAIN]:
            yield own
    yield from ([field] for field in fields if field.origin == _PLAIN)


def _term(token: _Token) -> _Test:
    [(name, typed), *__] = _TERM.findall(token.text)
    key = _QUERY_KEYS.get(name.lower() or "ddt")
    if key is None:
        known = ", ".join(_QUERY_KEYS)
        token.refuse(_("there is no key {name} (keys: {known})", name=name, known=known))
    value = typed.replace('"', "")
    if not value.strip():
        token.refuse(_("there is nothing to search for"))
    truncated = value.endswith(("*", "?"))
    stem = value[:-1] if truncated else value
    if key in _TEXT_KEYS or not stem or ('"' in typed and not truncated):
        accepts = _as_text(stem, truncated)
    else:
        accepts = _as_notation(token, stem, truncated)
    return lambda fields: any(found == key and accepts(each) for found, each in _postings(fields))


def _folded(text: str) -> str:
    """DNB writes ü as u and a combining diaeresis; a keyboard gives one character."""
    return normalize("NFC", text.casefold())


def _as_text(stem: str, truncated: bool) -> Callable[[str], bool]:
    stem = _folded(stem)
    return lambda value: _folded(value).startswith(stem) if truncated else _folded(value) == stem


def _as_notation(token: _Token, stem: str, truncated: bool) -> Callable[[str], bool]:
    notation = parse_notation(stem)
    if span := notation.span:
        if span.first.digits[: len(span.last.digits)] > span.last.digits:
            token.refuse(_("the span {span} runs backwards", span=span))
        return lambda value: parse_notation(value) in span
    if notation.well_formed and not truncated:
        return _as_text(str(notation), truncated)
    if isinstance(notation, Number):
        begun = re.fullmatch(r"[0-9]{1,3}|[0-9]{3}\.[0-9]*", notation.text)
        if begun and truncated and "." in notation.text:  # 550.* is 550 and its subdivisions, without 551
            return lambda value: value.replace(".", "").startswith(notation.digits)
        start = significant(notation)  # 550* is all of 55: the zero only fills the number up
    else:
        begun = re.fullmatch(r"[0-9]*", notation.text) if notation.table in TABLES else None
        start = str(notation)
    if not begun:
        token.expected(_("a notation such as 830.9, 34* or T2--43"))
    if not truncated:
        token.refuse(_("{stem} is not a whole notation; try {stem}*", stem=stem))
    return _as_text(start, truncated)
