"""Has Spark read small files, and records each with its table in fixtures/spark-readings.json."""

import json
import sys
import tempfile
from pathlib import Path

from pyspark.sql import functions as F

HERE = Path(__file__).parent
HEADER = {"header": "true"}
INFER = {"HEADER": True, "inferschema": "TRUE"}

# The two cells of each column.
SPELLINGS = [
    *["1|2", "1|3000000000", "1|9223372036854775808", "5.|6.", "1e5|2", "007|+3", " 5|6"],
    *["5d|12F", "NaN|1", "Inf|-Inf", "nan|1", "true|FALSE", "true|1", " |1", '"1,000"|2', "|"],
    *["1|NA", "2020-01-02|2020-03-04", "2020-1-2|2020-03-04", "2020-01-02|2020-01-02 10:00:00"],
    *["2020-01-02 10:00|2020-01-02T10:00:00+02:00", "2020|2020-01-02", "1/2/2020|3/4/2020"],
]
TYPED = "\n".join(
    [",".join(f"c{i}" for i in range(len(SPELLINGS)))]
    + [",".join(cells.split("|")[row] for cells in SPELLINGS) for row in (0, 1)]
)
RAGGED = '\ufeffa,b\r\n\r\n  \r\n#x,y\r\n1,"x\r\ny"\r\n2\r\n3,4,5\r\n,\r\n"",""\r\n'
QUOTES = '"a ""b"" c",1\n"a \\"b\\" \\\\ \\c",2\n"5" tall,3\n "a,b",4\n"a" ,5\n"open,6\n",\n'
MIXED = """{"b":1,"a":"2020-01-02","Z":1.0,"n":null,"e":{},"l":[],"s":{"y":1,"x":[1,2.5]},"m":1}

{"m":{"k": [1, 2.50]},"big":12345678901234567890123,"q":""}
{"m":1.50,"q":3} and more
[{"b":2},{'b':3}]
"""
BROKEN = '{"a":1}\n{"a":2,}\n3\n[1]\n{a:1}\n{"a":007}\n/* c */ {"a":6}\n{"a":9,"b":'
NESTED = """{"n":1,"m":{"k":1},"s":{"k":2},"l":[1,2],"t":"2020-01-02 10:00:00"}
{"n":"1","m":{"k":"x"},"s":{"k":"x"},"l":[1,"x"],"t":300}
"""
LENIENT = {"allowComments": True, "allowUnquotedFieldNames": True, "allowNumericLeadingZeros": True}

# A name, the format, the text, a schema or none, and each set of options.
CASES = [
    ("types", "csv", TYPED, None, [HEADER, INFER, {**INFER, "preferDate": False}]),
    ("spellings", "csv", TYPED, None, [{**INFER, "nullValue": "NA", "nanValue": "nan"}]),
    ("dates", "csv", TYPED, None, [{**INFER, "dateFormat": "M/d/yyyy"}]),
    ("names", "csv", 'a,A,,b ," c"\n1,2,3,4,5\n', None, [{}, HEADER]),
    ("ragged", "csv", RAGGED, None, [INFER, {**INFER, "comment": "#", "multiLine": True}]),
    ("modes", "csv", RAGGED, None, [{**HEADER, "mode": "dropMalformed"}]),
    ("empties", "csv", RAGGED, None, [{**HEADER, "emptyValue": "E"}, {"nullValue": "2"}]),
    ("quotes", "csv", QUOTES, None, [{}, {"escape": '"'}, {"ignoreLeadingWhiteSpace": True}]),
    ("header again", "csv", "a,b\n1,2\na,b\n3,4\n", None, [INFER]),
    ("separators", "csv", 'a::b\n1::"x::y"\n2:3::4\n', None, [{**INFER, "delimiter": "::"}]),
    ("corrupt rows", "csv", "1,x\nz,y\n2\n3,4,5\n", "a int,_corrupt_record string,b string", [{}]),
    ("nothing", "csv", "", None, [INFER]),
    ("kinds", "json", MIXED, None, [{}, {"primitivesAsString": True, "dropFieldIfAllNull": True}]),
    ("broken lines", "json", BROKEN, None, [{}, {"mode": "DROPMALFORMED"}, LENIENT]),
    ("a document", "json", '[\n {"a": 1,\n "o": 2},\n {"a": 2}\n]\n', None, [{"multiLine": True}]),
    (
        "a schema",
        "json",
        NESTED,
        "n int, m map<string,int>, s struct<k:int>, l array<int>, t timestamp, bad string",
        [{"columnNameOfCorruptRecord": "bad"}],
    ),
    ("rows", "text", "a\n\nb;c\r\nd;", None, [{}, {"wholetext": True}, {"lineSep": ";"}]),
]


def record(spark):
    # Otherwise which rows are malformed depends on which columns are asked for.
    spark.conf.set("spark.sql.csv.parser.columnPruning.enabled", "false")
    readings = []
    for name, form, text, schema, option_sets in CASES:
        path = Path(tempfile.mkdtemp()) / "file"
        path.write_bytes(text.encode())
        for options in option_sets:
            table = spark.read.load(str(path), form, schema, **options)
            plain = table.toDF(*[f"c{i}" for i in range(len(table.columns))])
            rows = plain.select([F.col(column).cast("string") for column in plain.columns])
            given = {"name": name, "format": form, "text": text, "schema": schema}
            given["options"] = options
            readings.append({**given, "dtypes": table.dtypes, "rows": rows.collect()})
    lines = ",\n".join(json.dumps(reading) for reading in readings)
    (HERE / "fixtures" / "spark-readings.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")


if __name__ == "__main__":
    sys.path.insert(0, str(HERE.parents[1] / "spark"))
    from session import start

    record(start())
