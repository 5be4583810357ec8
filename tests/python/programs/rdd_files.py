"""RDDs from files and to files, and modules of the user's own."""

import os
import sys

from pyspark import SparkContext, SparkFiles

sc = SparkContext.getOrCreate()
os.makedirs("out/rdd", exist_ok=True)


def write(name, content):
    with open(f"out/rdd/{name}", "wb") as file:
        file.write(content)
    return f"out/rdd/{name}"


mixed = write("mixed.txt", b"\xef\xbb\xbfone\r\ntwo\rcaf\xc3\xa9\n\nbad \xff\nlast")
for least in (1, 2, 5):
    print(sc.textFile(mixed, least).glom().collect())
print(sc.textFile(mixed).count(), sc.textFile(mixed).take(2))
print(sc.textFile(mixed, use_unicode=False).first())
empty = write("empty.txt", b"")
print(sc.textFile(empty).glom().collect(), sc.textFile(f"{mixed},{empty}").count())
print(sc.binaryRecords(write("records.bin", b"aabbcc"), 2).collect())

pairs = sc.parallelize([("a", 1), ("b", 2.5), "plain", None], 2)
pairs.saveAsTextFile("out/rdd/text")
print(sorted(name for name in os.listdir("out/rdd/text") if not name.startswith(".")))
print(sorted((path[-10:], text) for path, text in sc.wholeTextFiles("out/rdd/text").collect()))
pairs.saveAsTextFile("out/rdd/packed", "org.apache.hadoop.io.compress.GzipCodec")
print(sorted(sc.textFile("out/rdd/packed/part-*", 9).glom().collect()))
pairs.saveAsPickleFile("out/rdd/pickled")
print(sorted(sc.pickleFile("out/rdd/pickled").collect(), key=str))

sc.addPyFile(write("rdd_tools.py", b"def shout(word):\n    return word.upper()\n"))
sc.addFile(write("rdd_factor.txt", b"7"))


def scaled(n):
    import rdd_tools

    with open(SparkFiles.get("rdd_factor.txt")) as file:
        return rdd_tools.shout("x") * n, n * int(file.read())


print(sc.parallelize([1, 2]).map(scaled).collect(), scaled(3), "rdd_tools" in sys.modules)

sc.setCheckpointDir("out/rdd/checkpoints")
squares = sc.range(4).map(lambda n: n * n)
squares.checkpoint()
print(squares.isCheckpointed(), squares.map(str).collect(), squares.isCheckpointed())
sc.stop()
