"""The forms in which a DataFrame's methods take their arguments, and what they print."""

from datetime import date

from pyspark import StorageLevel
from pyspark.sql import Observation, Row, SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
shops = spark.createDataFrame(
    [
        ("Bogor", "tea", 2, 1.5, date(2024, 1, 5)),
        ("Bogor", "rice", None, 8.0, date(2024, 1, 6)),
        ("Medan", "tea", 5, None, date(2024, 1, 5)),
        ("Medan", None, 1, 2.0, date(2024, 1, 6)),
        ("Solo", "rice", 7, 8.0, date(2024, 1, 5)),
    ],
    ["town", "item", "units", "price", "day"],
)

shops.show(2)
shops.show(1, vertical=True)
shops.limit(1).show(truncate=3, vertical=True)
shops.limit(0).show(vertical=True)
shops.limit(0).show()
shops.printSchema()
print(shops, shops.groupBy("town"), shops.town, shops[1], shops[-1], sep="\n")
print(hasattr(shops, "units"), hasattr(shops, "unit"), "price" in dir(shops))
print(shops.head(), shops.head(1), shops.tail(2), sep="\n")
print([row.town for row in shops.toLocalIterator()], shops.limit(0).first())

print(shops[["town", "units"]].take(1), shops[shops.units > 5].collect())
print(shops.select(shops.colRegex("`.*i.*`")).columns, shops.drop("day", shops.item).columns)
print(shops.withColumnsRenamed({"town": "city", "day": "date"}).columns)
towns = spark.createDataFrame([Row(name="Bogor", home=Row(island="Java"))])
joined = shops.join(towns, shops.town == towns.name)
print(joined.select(towns["*"], towns["home.island"]).take(1))

for ordered in (
    shops.sort("price", "town", ascending=False),
    shops.sort(["item", "units"], ascending=[1, 0]),
    shops.orderBy(-3),
):
    print([row.units for row in ordered.collect()])

print(shops.agg({"units": "sum", "price": "mean", "*": "count"}).collect())
print(shops.agg(dict.fromkeys(shops.columns, "max")).columns)
shops.groupBy(1).sum("units").sort(1).show()
shops.groupBy("town").pivot("price", [1.5, 8.0]).count().sort("town").show()
shops.groupBy("item").pivot("day").agg(F.sum("units")).sort("item").show()
print(shops.rollup("town", "item").count().count(), shops.cube(["town", "item"]).count().count())

totals = shops.groupBy("town").agg(F.sum("units").alias("sold"), F.count("*"))
print(totals.filter(F.count("*") > 1).orderBy(F.sum(shops.units).desc()).collect())
means = shops.groupBy("item").agg(F.round(F.avg("units"))).orderBy(F.avg("units").desc())
print(means.collect())
print(shops.select(shops["TOWN"]).columns, shops.limit(0).select("day").count)

print(shops.na.drop().count(), shops.dropna("any", 1, ("item", "units")).count())
print(shops.na.fill({"item": "none", "price": 0}).fillna(-1, "units").take(4)[1:])
print(shops.replace(["tea", "rice"], "food").replace({8.0: 9.0}, subset="price").take(2))
print(shops.approxQuantile("units", [0.0, 0.5], 0), round(shops.stat.corr("units", "price"), 6))

numbers = spark.createDataFrame(range(21), "int")
print(numbers.groupBy(F.spark_partition_id()).count().sort(1).collect())
print([row.value for row in numbers.sample(0.3, 7).collect()])
print([row.value for row in numbers.sample(True, 0.3, seed=7).collect()])
print([part.count() for part in spark.range(100).randomSplit([0.7, 0.3], 42)])

print(shops.is_cached, shops.storageLevel, shops.persist(StorageLevel.DISK_ONLY).storageLevel)
print(shops.is_cached, repr(shops.unpersist().storageLevel))

shops.createOrReplaceTempView("shops")
print(spark.sql("SELECT count(*) n FROM shops WHERE day = :d", {"d": date(2024, 1, 5)}).first())
print(spark.sql("SELECT ? a, ? b", [2.0, "it's"]).first())
print(spark.sql("SELECT {t.units} FROM {t} WHERE item = {i}", t=shops, i="tea").collect())
print(spark.sql("SELECT {text} AS text", text="a' OR '\\").first())

most = shops.groupBy("town").agg(F.max("units").alias("most"))
print(shops.join(most, shops.town == most.town).drop(most.town).columns)
print(shops.select(shops.day + 1, shops.day - F.expr("INTERVAL 2 DAYS")).columns)
seen = Observation()
print(shops.observe(seen, F.count("item").alias("items"), F.max("price")).count(), seen.get)

spark.stop()
