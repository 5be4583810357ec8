def _enable_sql_cells() -> None:
    import re

    from IPython import get_ipython

    statement = r"""(?:--[^\n]*|/\*.*?\*/|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|[^;])+"""

    def sql(line: str, cell: str = "") -> None:
        from pyspark.sql import SparkSession

        result = None
        for text in re.findall(statement, f"{line}\n{cell}", re.DOTALL):
            if re.sub(r"--[^\n]*|/\*.*?\*/", "", text, flags=re.DOTALL).strip():
                result = SparkSession.builder.getOrCreate().sql(text)
        if result is not None and result.columns:
            result.show(50, truncate=False)

    get_ipython().register_magic_function(sql, "line_cell")


_enable_sql_cells()
