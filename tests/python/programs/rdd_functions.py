"""What a function takes along to the executors, and what comes back."""

import abc
import enum
import functools
import xml.sax.saxutils
from collections import Counter, defaultdict, namedtuple
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple, TypeVar

from pyspark import AccumulatorParam, SparkContext, TaskContext
from pyspark.sql import SparkSession

T = TypeVar("T")
Point = namedtuple("Point", "x y")


class Film(NamedTuple):
    title: str
    year: int = 2000


class Size(enum.Enum):
    SMALL = 1
    LARGE = 2

    def other(self):
        return Size.LARGE if self is Size.SMALL else Size.SMALL


class Level(enum.IntFlag):
    READ = 1
    WRITE = 2


@dataclass(frozen=True, order=True)
class Order:
    amount: int
    notes: tuple = field(default_factory=tuple)


class Shape(abc.ABC, Generic[T]):
    @abc.abstractmethod
    def area(self): ...

    def __repr__(self):
        return f"<area {self.area()}>"


class Square(Shape[int]):
    def __init__(self, side):
        super().__init__()
        self.side = side

    @classmethod
    def unit(cls):
        return cls(1)

    @property
    def diagonal(self):
        return round(self.side * 2**0.5, 2)

    def area(self):
        return self.side**2


class Counting(AccumulatorParam):
    def zero(self, value):
        return Counter()

    def addInPlace(self, value1, value2):
        value1.update(value2)
        return value1


def is_even(n):
    return n == 0 or is_odd(n - 1)


def is_odd(n):
    return n != 0 and is_even(n - 1)


def scaler(factor):
    def power(n, *, base=factor):
        return 1 if n == 0 else base * power(n - 1)

    return power


def doubled(function):
    @functools.wraps(function)
    def wrapper(n):
        return 2 * function(n)

    return wrapper


@doubled
def shifted(n, by=10):
    return n + by


def running_total(n):
    global total
    total += n
    return total


def objects(n):
    size = Size(n % 2 + 1).other()
    return Point(n, n), Film("Up"), size, Level(n % 4), replace(Order(0), amount=n), Square(n)


sc = SparkContext.getOrCreate()
numbers = sc.parallelize([1, 2, 3, 4], 2)
power = scaler(3)
print(numbers.map(lambda n: (is_even(n), power(n), shifted(n))).collect())
print(numbers.map(lambda n: xml.sax.saxutils.escape("<" * n)).first())
print(numbers.map(lambda n: TaskContext.get().partitionId()).collect(), TaskContext.get())

total = 0
print(numbers.map(running_total).collect(), numbers.map(running_total).collect(), total)

made = numbers.map(objects).repartition(2).collect()
point, film, size, level, order, square = min(made, key=lambda row: row[0])
print(point, film, size, level.value, order, square, square.diagonal)
print(type(point) is Point, size is Size.SMALL, order == Order(1), isinstance(square, Square))
print(sc.parallelize([Square.unit(), Square(3)]).map(Square.area).collect())
print(numbers.map(lambda n: (Order(n % 2), n)).reduceByKey(max).sortByKey().collect())
print(numbers.map(lambda n: defaultdict(lambda: n)).map(lambda filled: filled["any"]).first())

lists = sc.parallelize([[1], [2]]).cache()
print(lists.map(lambda own: own.append(0) or own).collect(), lists.collect())

names = sc.broadcast({n: str(n) * 3 for n in range(20_000)})
seen = sc.accumulator(Counter(), Counting())
calls = sc.accumulator(0)


def named(n):
    global calls
    calls += 1
    seen.add({n % 2: 1})
    return n % 2, names.value[n]


longest = numbers.map(named).reduceByKey(max)
print(calls.value, longest.collect(), longest.count(), calls.value, sorted(seen.value.items()))
print(sc.parallelize([1, 0], 1).map(lambda n: 1 / n).first())

table = numbers.map(lambda n: Film(f"Part {n}", 1990 + n))
spark = SparkSession(sc)
films = table.toDF()
films.printSchema()
print(films.rdd.glom().collect(), films.rdd.map(lambda row: row.year).sum())
spark.createDataFrame(numbers, "int").show()
sc.parallelize([{"a": None, "b": 1}, {"a": "x", "b": 2}]).toDF().show()
spark.createDataFrame(sc.emptyRDD(), "a int").show()
spark.stop()
