"""What DNB's field descriptions state of 5400-5444 and 5450, a module for each notebook."""
