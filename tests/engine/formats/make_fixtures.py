"""Has other programs write the files in fixtures/. With paths, has Spark print those instead."""

import datetime
import json
import shutil
import sys
import zipfile
from decimal import Decimal
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "spark"))

import openpyxl
import pandas
import pyarrow
import pyarrow.parquet
from pyspark.ml.linalg import Vectors, VectorUDT
from session import start
from values import plain

FIXTURES = Path(__file__).parent / "fixtures"
SAMPLE = Path(__file__).parents[2] / "public" / "datasets" / "synthetic_invoices.csv"
TYPES = """id int, b boolean, l bigint, f float, d double, small decimal(5,2),
    big decimal(30,4), s string, y binary, day date, t timestamp, a array<string>,
    p struct<x:int,ys:array<double>>, city string"""


def write_with_spark(spark):
    schema = spark.createDataFrame([], TYPES).schema.add("v", VectorUDT())
    full = [
        True,
        2**62 + 1,
        0.5,
        0.1,
        Decimal("-12.34"),
        Decimal("123456789012.5"),
        "é😀",
        b"\0\xff",
    ]
    times = [datetime.date(1969, 7, 20), datetime.datetime(2024, 2, 29, 10, 20, 30, 456000)]
    rows = [
        [1, *full, *times, ["x", None], (1, [2.5]), "a/b=c", Vectors.dense(1, 2, 3)],
        [2, *[None] * 14],
        [3, *full, *times, [], (None, None), "Malmö", Vectors.sparse(3, [1], [4])],
    ]
    table = spark.createDataFrame(rows, schema)
    table.write.partitionBy("city").parquet(str(FIXTURES / "spark"), compression="zstd")
    for path in sorted((FIXTURES / "spark").rglob("*.*")):
        path.unlink() if path.suffix == ".crc" else path.rename(path.with_name("part.parquet"))
    expected = plain(spark.read.parquet(str(FIXTURES / "spark")).orderBy("id"))
    (FIXTURES / "spark.json").write_text(
        json.dumps(expected, ensure_ascii=False) + "\n", encoding="utf-8"
    )


def write_sample():
    rows = pandas.read_csv(
        SAMPLE,
        nrows=120,
        parse_dates=["InvoiceDate"],
        dtype={"InvoiceNo": str, "CustomerID": "Int32", "Quantity": "int32"},
    )
    rows.to_feather(FIXTURES / "invoices.feather")
    pyarrow.parquet.write_table(
        pyarrow.Table.from_pandas(rows),
        FIXTURES / "invoices.parquet",
        row_group_size=40,
        compression="gzip",
    )
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active.append(["Synthetic data"])
    sheet = book.create_sheet("Invoices")
    for row in [
        ["Invoice lines"],
        [],
        list(rows.columns),
        *rows.astype(object).where(rows.notna(), None).values.tolist(),
    ]:
        sheet.append(row)
    book.save(FIXTURES / "invoices.xlsx")
    lines = SAMPLE.read_text(encoding="utf-8").splitlines(keepends=True)
    with zipfile.ZipFile(FIXTURES / "invoices.zip", "w") as archive:
        archive.writestr("data/1.csv", "".join(lines[:61]), zipfile.ZIP_DEFLATED)
        archive.writestr("data/2.csv", "".join(lines[:1] + lines[61:121]), zipfile.ZIP_STORED)
        archive.writestr("__MACOSX/data/._1.csv", b"\0\5\26\7")


spark = start()
if len(sys.argv) > 1:
    print(json.dumps([plain(spark.read.parquet(path).orderBy("id")) for path in sys.argv[1:]]))
else:
    shutil.rmtree(FIXTURES, ignore_errors=True)
    write_with_spark(spark)
    write_sample()
spark.stop()
