import csv
import glob
import gzip
import json
import os
import shutil
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
shutil.rmtree("out/files", ignore_errors=True)
os.makedirs("out/files/inner/deep")


def first_line(path, mode="r"):
    with open(path, mode) as file:
        return file.readline()


def attempt(work):
    try:
        work()
    except OSError as error:
        print(type(error).__name__, error)


with open("out/files/people.csv", "w", newline="", encoding="utf-8") as file:
    csv.writer(file).writerows([("name", "age"), ("Zoë", 31), ("Al", 4)])
    print(file.name, file.mode, file.tell())
with open("out/files/people.csv", "a") as file:
    print("Bo,7", file=file)
spark.read.csv("out/files/people.csv", header=True).show()
print(os.path.getsize("out/files/people.csv"), Path("out/files/people.csv").read_bytes())

with open("out/files/people.csv", "r+b") as file:
    file.seek(-5, os.SEEK_END)
    file.write(b"Cy")
    file.seek(0)
    print(file.readlines()[-1])

spark.range(3).coalesce(1).write.json("out/files/numbers")
(part,) = glob.glob("out/files/numbers/part-*.json")
print([json.loads(line) for line in Path(part).read_text().splitlines()])
os.rename(part, "out/files/inner/numbers.json")
shutil.rmtree("out/files/numbers")

with gzip.open("out/files/inner/deep/words.txt.gz", "wt") as file:
    file.write("one\ntwo\n")
print(spark.read.text("out/files/inner/deep").collect())

shutil.copytree("out/files/inner", "out/files/copy")
shutil.copy2("out/files/people.csv", "out/files/copy")
shutil.move("out/files/copy/deep", "out/files/moved")
with zipfile.ZipFile("out/files/all.zip", "w") as archive:
    archive.write("out/files/people.csv", "a/people.csv")
zipfile.ZipFile("out/files/all.zip").extractall("out/files/unzipped")
with tarfile.open("out/files/all.tgz", "w:gz") as archive:
    archive.add("out/files/moved", "b")
with tarfile.open("out/files/all.tgz") as archive:
    print(archive.getnames())
Path("out/files/empty").touch()
for folder, folders, names in sorted(os.walk("out/files")):
    print(folder, sorted(folders), sorted(names))
print(sorted(map(str, Path("out/files").rglob("*.csv"))))

attempt(lambda: first_line("out/files/nothing.txt"))
attempt(lambda: first_line("out/files/inner/people.csv"))
attempt(lambda: first_line("out/files/inner"))
attempt(lambda: first_line("out/files/empty", "x"))
attempt(lambda: os.mkdir("out/files/inner"))
attempt(lambda: os.rmdir("out/files/inner"))
attempt(lambda: os.listdir("out/files/empty"))
attempt(lambda: os.listdir("out/files/nothing"))
attempt(lambda: os.remove("out/files/nothing.txt"))

with tempfile.TemporaryDirectory() as folder:
    spark.range(5).write.parquet(f"{folder}/five")
    print(spark.read.parquet(f"{folder}/five").count(), os.listdir(folder))
    spark.range(5).write.csv(f"{folder}/text")
    print(sorted(name[:10] for name in os.listdir(f"{folder}/text") if name[0] != "."))
print(os.path.exists(folder))
with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
    file.write("1,2\n")
    file.flush()
    print(spark.read.csv(file.name).collect())
print(os.path.exists(file.name))
with tempfile.TemporaryFile() as file:
    file.write(b"kept")
    file.seek(0)
    print(file.read())

os.makedirs("out/files/lib/tools")
Path("out/files/lib/tools/doubling.py").write_text("def double(x):\n    return 2 * x\n")
sys.path.insert(0, "out/files/lib")
from tools.doubling import double

sys.path.pop(0)
print(double(21))

start = os.getcwd()
os.chdir("out/files/inner")
print(sorted(os.listdir()), os.path.relpath(os.path.abspath("numbers.json"), start))
os.chdir(start)
spark.stop()
