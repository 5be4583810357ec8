"""Figures and charts under a cell."""
