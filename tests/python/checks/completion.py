from pyspark.sql import SparkSession

from percik.shell.completion import complete, describe, vocabulary

session = SparkSession.builder.getOrCreate()
people = session.sql("select 1 as age, 'Al' as `first name`")
runs = []


class Watched:
    plain = "text"

    @property
    def computed(self):
        runs.append("property")

    def __getattr__(self, name):
        runs.append(name)

    def __dir__(self):
        runs.append("dir")

    def __call__(self):
        runs.append("call")


watched = Watched()


def offered(source):
    found = complete(source, len(source))
    typed = source[found["start"] :]
    return [option["label"] for option in found["options"] if option["label"].startswith(typed)]


def completes():
    assert offered("peop") == ["people"]
    assert offered("print(people.ag") == ["agg", "age"]
    assert offered("people.select('age') \\\n  .groupBy('age').piv") == ["pivot"]
    assert offered("session.read.option('a', 1).cs") == ["csv"]
    assert offered("(people.age > 1).ali") == ["alias"]
    assert offered("import pyspark.sql.functions as G\nx = G.col('a')\nx.isNu") == ["isNull"]
    assert offered("from pyspark.sql.types import (Row,\n  StructF") == ["StructField"]
    assert offered("import pyspark.sql.wi") == ["window"]
    assert offered("people.show(trun") == ["truncate="]
    assert offered("people.select('first n") == ["first name"]
    assert offered('people.filter("1 < ag') == ["age"]
    assert offered("x = 1  # peop") == []


def runs_none_of_the_users_code():
    assert offered("watched.comp") == ["computed"]
    assert offered("watched.plain.upp") == ["upper"]
    for source in ("watched.computed.", "watched.other.", "watched().", "watched[0].", "watched("):
        complete(source, len(source))
        describe(source, len(source))
    complete("watch", 5)
    describe("watched", 2)
    assert runs == []


def describes():
    assert describe("people.select('age').join(people, ", 34).startswith("join(other, on=None")
    assert describe("people.limit(3)", 9).startswith("limit(num)")
    assert describe("nothing(", 8) is None


def knows_tables_and_columns():
    session.range(1).createOrReplaceTempView("numbers")
    known = vocabulary("")
    assert known["tables"]["numbers"] == ["id"]
    assert {"id", "first name"} <= set(known["columns"])


completes()
runs_none_of_the_users_code()
describes()
knows_tables_and_columns()
session.stop()
del watched
