"""MARC 21: title records in and out, and the classification records of a WebDewey export."""
