"""DNB's guideline of 19 March 2015, a module for each of its nos. 1-13, named like the section's notebook.

A module holds only what its section states: its lists and ranges, a `@clause` for what it makes `build` do, and a
`@rule` for what it lets `check` find. What we estimate is in `advice`.
"""
