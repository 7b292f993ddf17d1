"""DNB's guideline of 19 March 2015, a module for each of its nos. 1-13, named like the section's notebook.

A module holds the lists and ranges that its section states, what the section makes `build` do, and its checks.
"""
