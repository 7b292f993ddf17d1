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
    if "version" not in data:
        raise Error(_("{path}: the line version = {version} is missing", path=path, version=VERSIONS[-1]))
    if (version := data.pop("version")) not in VERSIONS:
        raise Error(
            _(
                "{path}: version {version} of the corpus format is not known; this release reads version = "
                "{other_version}",
                path=path,
                version=repr(version),
                other_version=VERSIONS[-1],
            )
        )
    return data
