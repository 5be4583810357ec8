"""Checks the format of the notebook on standard input, runs it in Jupyter, and prints it."""

import sys
import warnings

import nbformat
from nbclient import NotebookClient

# nbformat mends some faults with a warning, and those must fail too.
with warnings.catch_warnings():
    warnings.simplefilter("error")
    notebook = nbformat.reads(sys.stdin.read(), as_version=nbformat.NO_CONVERT)
    nbformat.validate(notebook)

# The kernel listens on loopback, unless it is told otherwise.
NotebookClient(notebook, timeout=300).execute()
sys.stdout.write(nbformat.writes(notebook))
