"""For copies of the notebooks of release 1.0.0, which import these."""

from ..dewey.splitting import split as split
from ..guideline.no03_bridges import is_bridge as is_bridge
from ..guideline.no08_spans import class_above as class_above
