"""Records what PySpark's RDDs give for the cases of rdd.test.ts: `npm run record:rdd`."""

import json
from operator import add, mul
from pathlib import Path

from session import start

MARKS = [("ayu", 80), ("budi", 65), ("ayu", 90), ("citra", 72), ("budi", 70), ("ayu", 55)]
TOWNS = [("ayu", "Bogor"), ("budi", "Medan"), ("dewi", "Solo"), ("ayu", "Depok")]


def of_numbers(sc):
    numbers = sc.parallelize(range(1, 61), 3)
    thirds = numbers.map(lambda n: n / 3 + n % 7)
    fives = sc.range(0, 81, 5, 2)
    stats = thirds.stats()
    return {
        "range": sc.range(10, -3, -3, 2).glom().collect(),
        "with index": numbers.mapPartitionsWithIndex(lambda i, ns: [(i, sum(ns))]).collect(),
        "coalesce": sc.range(0, 10, 1, 5).coalesce(2).glom().collect(),
        "fold": numbers.fold(100, add),
        "aggregate": numbers.aggregate(
            (1, 0), lambda t, n: (t[0] + n, t[1] + 1), lambda a, b: (a[0] + b[0], a[1] + b[1])
        ),
        "treeAggregate": numbers.treeAggregate(100, add, add),
        "treeReduce": sc.range(1, 11, 1, 4).treeReduce(mul),
        "stats": [stats.mean(), stats.variance(), stats.sampleStdev(), stats.min(), stats.max()],
        "even histogram": thirds.histogram(4),
        "histogram": numbers.histogram([5, 10, 10.5, 50]),
        "top": [numbers.top(3), numbers.top(3, key=lambda n: n % 9)],
        "takeOrdered": numbers.takeOrdered(4, key=lambda n: -(n % 5)),
        "min and max": [thirds.min(), thirds.max(), numbers.max(key=lambda n: n % 10)],
        "sample": numbers.sample(False, 0.3, 4).collect(),
        "sample with replacement": numbers.sample(True, 0.7, 2**40 + 1).collect(),
        "sample many times": sc.range(0, 3, 1, 1).sample(True, 25, -5).count(),
        "takeSample": [numbers.takeSample(again, 7, 11) for again in (False, True)],
        "takeSample of all": fives.takeSample(False, 99, 3),
        "randomSplit": [part.collect() for part in numbers.randomSplit([2, 1, 1], 4)],
        "groupBy": numbers.groupBy(lambda n: n % 4).mapValues(list).glom().collect(),
        "distinct": sorted(numbers.union(fives).distinct().collect()),
        "intersection": sorted(numbers.intersection(fives).collect()),
        "subtract": sorted(fives.union(fives).subtract(numbers).collect()),
        "cartesian": sc.range(0, 3, 1, 2).cartesian(sc.range(5, 8, 1, 2)).glom().collect(),
        "zip": fives.zip(fives.map(lambda n: n * n)).take(3),
        "zipWithIndex": fives.filter(lambda n: n % 2).zipWithIndex().collect(),
        "zipWithUniqueId": fives.zipWithUniqueId().collect(),
        "countByValue": sorted(numbers.map(lambda n: n % 7).countByValue().items()),
        "partitionBy": fives.keyBy(abs).partitionBy(3, lambda k: k // 10).keys().glom().collect(),
        "sorted within": fives.keyBy(abs)
        .repartitionAndSortWithinPartitions(2, ascending=False)
        .keys()
        .glom()
        .collect(),
        "empty": [sc.emptyRDD().getNumPartitions(), sc.emptyRDD().sum(), sc.emptyRDD().isEmpty()],
    }


def of_pairs(sc):
    marks = sc.parallelize(MARKS, 2)
    towns = sc.parallelize(TOWNS, 2)

    def by_text(rdd):
        return sorted(rdd.collect(), key=json.dumps)

    return {
        "foldByKey": by_text(marks.foldByKey(1, add)),
        "aggregateByKey": by_text(marks.aggregateByKey([], lambda ms, m: [*ms, m], add)),
        "combineByKey": by_text(marks.combineByKey(lambda m: -m, add, mul)),
        "flatMapValues": towns.flatMapValues(lambda town: town.split("o")).collect(),
        "leftOuterJoin": by_text(marks.leftOuterJoin(towns)),
        "rightOuterJoin": by_text(marks.rightOuterJoin(towns)),
        "fullOuterJoin": by_text(marks.fullOuterJoin(towns)),
        "cogroup": by_text(marks.cogroup(towns).mapValues(lambda sides: [*map(list, sides)])),
        "subtractByKey": by_text(marks.subtractByKey(towns)),
        "sortByKey": marks.sortByKey(False, 1).collect(),
        "sortByKey by length": marks.sortByKey(True, 1, len).values().collect(),
        "sampleByKey": marks.sampleByKey(False, {"ayu": 0.5, "budi": 0.9, "citra": 0}, 3).collect(),
        "lookup": marks.lookup("ayu"),
        "countByKey": list(marks.countByKey().items()),
        "collectAsMap": list(marks.collectAsMap().items()),
        "reduceByKeyLocally": list(marks.reduceByKeyLocally(max).items()),
    }


def record(sc):
    answers = {**of_numbers(sc), **of_pairs(sc)}
    lines = [f"{json.dumps(name)}: {json.dumps(answer)}" for name, answer in answers.items()]
    Path(__file__).with_name("fixtures").joinpath("rdd-cases.json").write_text(
        "{\n" + ",\n".join(lines) + "\n}\n"
    )


if __name__ == "__main__":
    record(start().sparkContext)
