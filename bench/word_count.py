"""A word count by lambdas, which runs unchanged on both sides.

It prints each round's seconds, and then figures to compare. The first round warms up.
"""

import time

from pyspark import SparkContext

ROUNDS = 3

sc = SparkContext.getOrCreate()
for _ in range(1 + ROUNDS):
    start = time.perf_counter()
    counts = (
        sc.textFile("documents.txt")
        .flatMap(lambda line: line.split())
        .map(lambda word: (word, 1))
        .reduceByKey(lambda a, b: a + b)
    )
    commonest = counts.takeOrdered(10, key=lambda pair: -pair[1])
    print(time.perf_counter() - start)
print(*[count for _, count in commonest])
sc.stop()
