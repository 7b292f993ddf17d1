"""Findings and explanations as text, JSON, CSV and HTML."""
