import io
import os
import shutil
from contextlib import redirect_stderr
from pathlib import Path

from pyspark.errors import AnalysisException

from percik import paths
from percik.files import store

HOME = "/data/out/paths"


def read_as(path):
    with redirect_stderr(io.StringIO()) as notes:
        return paths.for_reading(path), notes.getvalue()


def failure_of(work, kind):
    try:
        work()
    except kind as error:
        return error
    raise AssertionError("It did not fail.")


def maps_by_spelling():
    for written, place in {
        "a/./b.csv": "/data/a/b.csv",
        "a\\b.csv": "/data/a/b.csv",
        "../../input/b.csv": "/input/b.csv",
        "file:///tmp/a": "/tmp/a",
        "file:/tmp/a": "/tmp/a",
        "hdfs://namenode:9000/user/a/": "/user/a",
        "dbfs:/FileStore/a": "/FileStore/a",
        "/dbfs/FileStore/a": "/FileStore/a",
        "/content/a": "/data/a",
        "c:\\Users\\a": "/C/Users/a",
        "file:///C:/Users/a": "/C/Users/a",
        "s3a://bucket/a": "/s3/bucket/a",
        "https://example.org/a?raw=1": "/http/example.org/a",
    }.items():
        assert paths.locate(written) == place, written


def matches_the_one_upload():
    place, note = read_as("/content/drive/My Drive/sales_2024.csv")
    assert place == f"{HOME}/sales_2024.csv"
    assert place in note
    assert read_as("/content/drive/My Drive/sales_2024.csv") == (place, "")
    assert read_as("D:\\Sales_2024.CSV")[0] == place
    assert read_as("s3://b/sales_20*.csv")[0] == f"{HOME}/sales_20*.csv"
    assert read_as("dbfs:/x/north/*")[0] == f"{HOME}/north/*"
    assert read_as("../input/north")[0] == f"{HOME}/north"
    assert read_as("/home/me/south/twin.csv")[0] == f"{HOME}/south/twin.csv"
    assert read_as("packed.csv")[0] == f"{HOME}/packed.csv.gz"
    with redirect_stderr(io.StringIO()):
        assert Path("/home/me/sales_2024.csv").read_text() == "1"
        assert os.listdir("/home/me/north") == ["twin.csv"]


def says_what_is_missing():
    several = failure_of(lambda: paths.for_reading("/x/twin.csv"), AnalysisException)
    assert f"{HOME}/north/twin.csv, {HOME}/south/twin.csv" in str(several)
    assert "missing_file" not in vars(several)
    none = failure_of(lambda: paths.for_reading("C:\\x\\absent.csv"), AnalysisException)
    assert (none.missing_file, none.percik_code) == ("absent.csv", "PATH_NOT_FOUND")


def matches_only_for_reading():
    assert not os.path.exists("/home/me/sales_2024.csv")
    assert paths.for_writing("/home/me/sales_2024.csv") == "/home/me/sales_2024.csv"
    failure_of(lambda: os.remove("/home/me/sales_2024.csv"), FileNotFoundError)
    shutil.rmtree("/home/me/north", ignore_errors=True)
    assert os.path.exists(f"{HOME}/north/twin.csv")


def keeps_the_interpreters_files_apart():
    Path(os.devnull).write_text("nothing")
    assert store.status(os.devnull) is None


def reads_in_large_pieces():
    store.write(f"{HOME}/large", (b"x" * 999 + b"\n") * 1500)
    fetches = []
    read = store.read
    store.read = lambda *span: fetches.append(span) or read(*span)
    try:
        with open(f"{HOME}/large") as file:
            assert len(file.readline()) == 1000
            assert len(fetches) == 1
            assert sum(map(len, file)) == 1_499_000
            assert len(fetches) == 2
    finally:
        store.read = read


for upload in ("sales_2024.csv", "north/twin.csv", "south/twin.csv", "packed.csv.gz"):
    store.write(f"{HOME}/{upload}", b"1")
maps_by_spelling()
matches_the_one_upload()
says_what_is_missing()
matches_only_for_reading()
keeps_the_interpreters_files_apart()
reads_in_large_pieces()
shutil.rmtree(HOME)
