# Rows that nothing sorts come in the order that Spark gives them, where the data is small.
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
towns = ["Oslo", "Lima", "Pune", None, "Kyiv", "Baku", "Rome"]
visits = spark.createDataFrame(
    [(i, towns[i * i % 11 % 7], i * 7 % 5, f"n{i * 5 % 13}") for i in range(30)],
    "id int, town string, stars int, name string",
)
lands = spark.createDataFrame(
    [("Rome", "it"), ("Oslo", "no"), ("Bern", "ch"), ("Kyiv", "ua"), ("Oslo", "nb")],
    "town string, land string",
)


def rows(label, df):
    print(label, *("/".join(map(str, row)) for row in df.collect()))


rows("count", visits.groupBy("town").count())
rows("two keys", visits.groupBy("stars", "town").agg(F.sum("id")))
rows("computed key", visits.groupBy(F.col("id") % 9).avg("stars"))
rows("distinct values", visits.groupBy("town").agg(F.countDistinct("name")))
rows("greatest text", visits.groupBy("town").agg(F.max("name")))
rows("lists", visits.groupBy("town").agg(F.collect_list("stars")))
rows("many lists", spark.range(300).groupBy(-F.col("id")).agg(F.collect_list("id")).limit(5))
rows("pivot", visits.groupBy("town").pivot("stars").sum("id"))
rows("rollup", visits.rollup("stars").count())
rows("distinct", visits.select("name").distinct())
rows("first numbers", visits.select("stars", "id").dropDuplicates(["stars"]))
rows("first texts", visits.dropDuplicates(["stars"]))
rows("intersect", visits.select("town").intersect(lands.select("town")))
rows("subtract", visits.select("name").subtract(lands.select("town")))
rows("repartition", visits.repartition("name").select("id"))
place = F.row_number().over(Window.partitionBy("town").orderBy("stars"))
rows("window", visits.select("id", place))
rows("tied counts", visits.groupBy("name").count().orderBy("count"))

for how in ["inner", "left", "right", "full", "semi", "anti"]:
    rows(how, visits.where("id < 12").select("id", "town").join(lands, "town", how))
rows("with its groups", visits.select("id", "name").join(visits.groupBy("name").count(), "name"))
rows("hinted", visits.join(F.broadcast(lands), "town").select("id", "land"))

visits.coalesce(1).write.mode("overwrite").csv("out/order/visits")
lands.coalesce(1).write.mode("overwrite").csv("out/order/lands")
stored_visits = spark.read.csv("out/order/visits", visits.schema)
stored_lands = spark.read.csv("out/order/lands", lands.schema)
rows("files", stored_visits.join(stored_lands, "town").select("id", "land"))
rows("small file first", stored_lands.join(stored_visits, "town").select("id", "land"))
rows("file and list", stored_visits.join(lands, "town").select("id", "land"))
rows("files, left", stored_lands.join(stored_visits, "town", "left").select("id", "land"))
rows("files, full", stored_lands.join(stored_visits, "town", "full").select("id", "land"))

many = spark.range(0, 500, 1, 1).select("id", (F.col("id") * F.col("id") % 37 % 6).alias("tie"))
rows("top", many.orderBy("tie").limit(21).select("id"))
rows("top, descending", many.orderBy(F.desc("tie")).limit(6).select("id"))
mixed = spark.range(12).selectExpr(
    "id", "nullif(repeat('é', id), '') text", "float(id / 3) share", "(id - 4) * 0.25 price"
)
rows("dealt out", mixed.repartition(3).select("*", F.spark_partition_id()))
print(type(many), type(many.id))
spark.stop()
