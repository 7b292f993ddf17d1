"""Our own HTML as plain text, for where a notebook shows none."""

import re
from html import unescape


def as_text(html: str) -> str:
    """What a reader sees. A digit strip keeps its columns."""
    for pattern, instead in (
        (r"<(style|script)\b.*?</\1>", ""),
        (r'<div class="ddc-strip" data-text="([^"]*)".*?</div>', r"<br>\1<br>"),
        (r"(<pre\b.*?</pre>)|\n+", r"\1"),
        (r"</(div|pre|tr|p|summary|li)>|<br>", "\n"),
        (r"</t[dh]>", "  "),
        (r"<[^>]*>", ""),
    ):
        html = re.sub(pattern, instead, html, flags=re.DOTALL)
    return "\n".join(line.rstrip() for line in unescape(html).split("\n") if line.strip())
