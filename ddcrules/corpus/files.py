"""The corpus's TOML files, each of which states the version of its format."""

import tomllib
from pathlib import Path
from typing import Any

from ..text import Error, _, file_error

VERSIONS = 1, 2
"""Version 2 added `[defaults]` and what the documents decide of a case. It changed no key."""


def load(path: Path) -> dict[str, Any]:
    try:
        data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise file_error(path, error) from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise Error(_("{path}: not TOML in UTF-8: {error}", path=path, error=error)) from None
    if (version := data.pop("version", None)) is None:
        raise Error(_("{path}: the line version = {version} is missing", path=path, version=VERSIONS[-1]))
    if version not in VERSIONS:
        cause = _("version {found} is not known; the newest is {last}", found=repr(version), last=VERSIONS[-1])
        raise Error(cause.at(path))
    return data
