"""The table of add instructions, and the one search through it. It knows nothing of DNB."""
