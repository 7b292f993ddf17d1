"""The command line, with every bounded cache emptied before each block, so that no block profits from another."""

import gc
import os
from functools import cache, lru_cache

from ddcrules import batch
from ddcrules.cli import main

decode = batch.decode


@cache
def caches(process):
    """A forked worker makes caches of its own, so each process looks for them anew."""
    kind = type(lru_cache(print))
    found = [each for each in gc.get_objects() if isinstance(each, kind) and each.__module__.startswith("ddcrules")]
    return [each for each in found if each.cache_info().maxsize]


def decode_afresh(block, **options):
    for each in caches(os.getpid()):
        each.cache_clear()
    return decode(block, **options)


batch.decode = decode_afresh

if __name__ == "__main__":
    main()
