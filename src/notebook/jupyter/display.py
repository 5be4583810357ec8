def display(*values: object, **options: object) -> None:
    """Shows a Spark DataFrame's first rows, and anything else as Jupyter does."""
    from IPython.display import display as show
    from pyspark.sql import DataFrame

    for value in values:
        if isinstance(value, DataFrame):
            value.show(50, truncate=False)
        else:
            show(value, **options)
