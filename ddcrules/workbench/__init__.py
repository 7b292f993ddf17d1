"""The workbench: one page in the browser, and the Python that draws its views. It needs no Jupyter."""
