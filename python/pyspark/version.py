"""The release of PySpark whose API this package has."""

__version__ = "4.3.0"
