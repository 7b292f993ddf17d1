"""PICA3 and PICA+: their serialisations, and the dialects of DNB and K10plus."""
