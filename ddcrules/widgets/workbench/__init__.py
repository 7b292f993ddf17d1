"""The no-code page: a module for each of its views, and for the HTML that they show."""

from .page import Workbench

__all__ = ["Workbench"]
