"""Partitions and the order of results, which follow from PySpark's batches and hashes."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from operator import add

from pyspark import SparkContext
from pyspark.rdd import portable_hash

sc = SparkContext.getOrCreate()

texts = [
    "",
    "a",
    "seven77",
    "eight888",
    "a longer text of words",
    "café",
    "Ελλάδα",
    "🙂 ok",
    b"raw",
]
numbers = [0, -1, -7, 2**61, -(2**70), True, 2.5, -0.1, 1e300, Decimal("1.25"), Fraction(1, 3)]
others = [None, (), ("a", 1), (None, ("b", -2.0)), date(2024, 2, 29), datetime(2024, 2, 29, 8, 30)]
keys = texts + numbers + others
print([portable_hash(key) for key in keys])
print(sc.parallelize(keys, 3).keyBy(lambda key: key).partitionBy(5).keys().glom().collect())

for size, slices in [(0, 2), (2, 4), (7, 3), (11, 4), (5000, 3)]:
    listed = sc.parallelize(list(range(size)), slices)
    ranged = sc.range(size, numSlices=slices)
    print(listed.glom().map(len).collect(), ranged.glom().map(len).collect())

many = sc.parallelize(list(range(95)), 3)
for count in (3, 4):
    print(many.repartition(count).glom().map(lambda part: part[::10]).collect())
print(many.sortBy(lambda n: n * 37 % 95, False, 4).glom().map(lambda part: part[:2]).collect())
print(many.takeSample(True, 4, seed=1), many.sample(True, 0.1, seed=2).collect())
print(sc.range(6, numSlices=1).cartesian(sc.parallelize("abcd", 1)).collect())
print(
    sc.parallelize("abcde", 9).treeReduce(add),
    sc.parallelize("abcde", 3).zipWithUniqueId().collect(),
)

line = "to be or not to be that is the question"
words = sc.parallelize(line.split(), 3)
counts = words.map(lambda word: (word, 1)).reduceByKey(add)
print(counts.collect(), words.distinct().collect(), words.countByValue())
print(words.groupBy(len).mapValues(list).collect())
lengths = words.distinct().map(lambda word: (word, len(word)))
print(counts.fullOuterJoin(lengths).glom().collect())
alike = counts.join(counts.mapValues(str))
print(alike.getNumPartitions(), alike.collect(), alike.lookup("be"))
print(words.subtract(sc.parallelize(["be"])).collect(), words.intersection(words).collect())
print(sc.parallelize([0.1, 2.5, 7, 3.25, 9]).stats(), sc.range(11).histogram(4))
print(type(words).__name__, type(counts).__name__)
sc.stop()
