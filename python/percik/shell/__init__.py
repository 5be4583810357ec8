"""Runs cells and programs, as a notebook's kernel does."""
