"""Has pyarrow, Polars, Spark and zipfile write fixtures-typed/.

types.test.ts holds the same values.
"""

import datetime as dt
import gzip
import shutil
import sys
import uuid
import zipfile
from decimal import Decimal
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "spark"))

import polars
import pyarrow as pa
from pyarrow import feather, orc, parquet

FOLDER = Path(__file__).parent / "fixtures-typed"
DAY = dt.date(2024, 2, 29)
MOMENT = dt.datetime(2024, 2, 29, 10, 20, 30, tzinfo=dt.timezone.utc)
TIME = dt.time(1, 2, 3, 456000)


def table(**columns):
    """A row of values, and a row of nulls."""
    return pa.table(
        {name: pa.array([value, None], kind) for name, (value, kind) in columns.items()}
    )


def write_with_pyarrow():
    shared = {
        "u8": (255, pa.uint8()),
        "u32": (2**32 - 1, pa.uint32()),
        "u64": (2**64 - 1, pa.uint64()),
        "half": (1.5, pa.float16()),
        "uuid": (uuid.UUID(int=255).bytes, pa.uuid()),
        "json": ('{"a": 1}', pa.json_()),
        "time_ms": (TIME, pa.time32("ms")),
        "time_us": (TIME, pa.time64("us")),
        "time_ns": (1, pa.time64("ns")),
        "zoned": (MOMENT, pa.timestamp("ns", "Asia/Jakarta")),
        "date64": (DAY, pa.date64()),
        "dec32": (Decimal("-1.25"), pa.decimal32(5, 2)),
        "dec64": (Decimal("-1.25"), pa.decimal64(12, 2)),
        "dec256": (Decimal("-1.25"), pa.decimal256(50, 2)),
        "large": (["é"], pa.large_list(pa.large_string())),
        "pair": ([1, 2], pa.list_(pa.int8(), 2)),
        "category": ("a", pa.dictionary(pa.int8(), pa.string())),
        "nothing": (None, pa.null()),
        "by_date": ([(DAY, 1)], pa.map_(pa.date32(), pa.int32())),
        "by_decimal": ([(Decimal("1.50"), TIME)], pa.map_(pa.decimal128(5, 2), pa.time64("us"))),
        "by_number": ([(9, "a"), (2, None)], pa.map_(pa.int32(), pa.string())),
        "by_text": ([("__proto__", [1])], pa.map_(pa.string(), pa.list_(pa.int32()))),
        "by_struct": ([({"x": 1}, 2)], pa.map_(pa.struct({"x": pa.int32()}), pa.int32())),
        "maps": (
            [[(MOMENT, 1)], [], None],
            pa.list_(pa.map_(pa.timestamp("us", "UTC"), pa.int32())),
        ),
    }
    parquet.write_table(
        table(**shared), FOLDER / "pyarrow.parquet", store_schema=False, write_statistics=False
    )
    arrow_only = {
        "view": ("longer than twelve bytes", pa.string_view()),
        "duration": (dt.timedelta(hours=37, minutes=30), pa.duration("s")),
        "interval": ((14, 3, 1_500_000_000), pa.month_day_nano_interval()),
        "hundreds": (Decimal(1200), pa.decimal128(5, -2)),
    }
    feather.write_feather(
        table(**shared, **arrow_only), FOLDER / "pyarrow.feather", compression="zstd"
    )
    plain = pa.table({"id": [1, 2]})
    feather.write_feather(plain, FOLDER / "version1.feather", version=1)
    orc.write_table(plain, FOLDER / "plain.orc")
    union = pa.UnionArray.from_sparse(pa.array([0], pa.int8()), [pa.array([1])])
    runs = pa.RunEndEncodedArray.from_arrays([2], [7])
    for name, column in {
        "union": union,
        "runs": runs,
        "list_view": pa.array([[1]], pa.list_view(pa.int8())),
    }.items():
        feather.write_feather(pa.table({"x": column}), FOLDER / f"{name}.feather")


def write_with_polars():
    frame = polars.DataFrame(
        {
            "id": [1, 2],
            "text": ["longer than twelve bytes", None],
            "kind": ["a", "b"],
            "time": [TIME, None],
            "tags": [["x"], []],
        },
        schema_overrides={"kind": polars.Categorical},
    )
    frame.write_ipc(FOLDER / "polars-lz4.feather", compression="lz4")
    frame.write_ipc(FOLDER / "polars-zstd.feather", compression="zstd")
    frame.write_parquet(FOLDER / "polars.parquet")


def write_archives():
    text = b"id,v\n1,a\n2,b\n"
    (FOLDER / "members.csv.gz").write_bytes(
        gzip.compress(text[:9], mtime=0) + gzip.compress(text[9:], mtime=0)
    )
    (FOLDER / "plain.csv.zst").write_bytes(pa.compress(text, "zstd", asbytes=True))
    zipfile.ZIP64_LIMIT = 1
    with zipfile.ZipFile(FOLDER / "zip64.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("1.csv", text[:9])
        archive.writestr("2.csv", text[:5] + text[9:])


VARIANTS = """select id, v, array(v) as vs, to_json(v) as json from values
    (1, parse_json('{"a":1,"b":[true,null,"é",1.50,1e30,12345678901234567890.5],'
        || '"c":{"d":9007199254740993}}')),
    (2, parse_json('{"a":"x","b":[]}')), (3, parse_json('{"c":{"d":2},"z":null}')),
    (4, parse_json('0')), (5, parse_json('null')), (6, null),
    (7, cast(date'2024-02-29' as variant)),
    (8, cast(timestamp'2024-02-29 10:20:30.5' as variant)),
    (9, cast(x'00ff' as variant)) as t(id, v)"""
# Spark shreds what the rows have in common, so that file has only the objects.
LAST_IDS = {"whole": 9, "shredded": 3}


def write_with_spark():
    from session import start

    spark = start()
    for name, last_id in LAST_IDS.items():
        spark.conf.set("spark.sql.variant.writeShredding.enabled", name == "shredded")
        spark.conf.set("spark.sql.variant.inferShreddingSchema", name == "shredded")
        spark.sql(VARIANTS).where(f"id <= {last_id}").coalesce(1).write.parquet(str(FOLDER / name))
        next((FOLDER / name).glob("*.parquet")).rename(FOLDER / f"variant-{name}.parquet")
        shutil.rmtree(FOLDER / name)
    spark.stop()


shutil.rmtree(FOLDER, ignore_errors=True)
FOLDER.mkdir()
write_with_pyarrow()
write_with_polars()
write_archives()
write_with_spark()
