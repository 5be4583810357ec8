"""A small shell, for the lines of a notebook that start with `!`. It works on the stored files."""
