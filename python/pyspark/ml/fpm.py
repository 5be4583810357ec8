"""Frequent patterns."""

from percik.ml.modules import generated

__getattr__, __dir__ = generated(__name__)
