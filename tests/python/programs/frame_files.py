"""Readers, writers and the catalogue."""

from pyspark.sql import SparkSession, SQLContext

spark = SparkSession.builder.getOrCreate()
sales = spark.createDataFrame(
    [(1, "tea; green", 2023), (2, None, 2024), (3, "rice", 2024)], "id int, item string, year int"
)


def describe(df):
    print(df.schema.simpleString(), df.sort(df.columns[0]).collect())


sales.write.csv("out/frames/csv", mode="overwrite", sep=";", header=True, nullValue="NA")
describe(spark.read.csv("out/frames/csv", sep=";", header=True, inferSchema=True, nullValue="NA"))
reader = spark.read.format("com.databricks.spark.csv").options(HEADER="false", delimiter=";")
describe(reader.option("header", "True").schema("a long, b string").load("out/frames/csv"))

sales.write.mode("overwrite").format("json").option("path", "out/frames/json").save()
print(spark.read.json(["out/frames/json", "out/frames/json"], primitivesAsString=True).dtypes)

sales.write.parquet("out/frames/parquet", "overwrite", "year")
describe(spark.read.load("out/frames/parquet"))
describe(
    spark.read.option("basePath", "out/frames/parquet").parquet("out/frames/parquet/year=2023")
)

sales.select("item").dropna().write.mode("overwrite").text("out/frames/text")
describe(spark.read.text("out/frames/text"))

describe(spark.sql("SELECT id, 'path' AS location FROM json.`out/frames/json`"))
spark.sql("CREATE TEMPORARY VIEW stored USING parquet OPTIONS (path 'out/frames/parquet')")
spark.table("stored").write.option("headers", True).mode("overwrite").csv("out/frames/csv")
print(spark.read.csv("out/frames/csv").count())

lines = spark.sparkContext.parallelize
describe(spark.read.json(lines(['{"a": 1,\n "b": [true]}', '[{"a": 2}, {"a": 3}]'])))
describe(spark.read.csv(lines(["a,b", "1,x"]), header=True, inferSchema=True))
print(sales.toJSON().collect())

catalog = spark.catalog
catalog.createDatabase("frames_shop", ifNotExists=True)
catalog.setCurrentDatabase("frames_shop")
sales.write.saveAsTable("sales", mode="overwrite", partitionBy="year")
sales.limit(1).write.insertInto("sales")
print(catalog.getTable("sales"), spark.read.table("sales").count())
print(catalog.listColumns("sales")[-1], catalog.listPartitions("sales"))
print("sales" in SQLContext(spark.sparkContext).tableNames(), catalog.listCatalogs("spark*"))
catalog.setCurrentDatabase("default")
catalog.dropDatabase("frames_shop", cascade=True)
print(catalog.databaseExists("frames_shop"), catalog.tableExists("sales", "frames_shop"))

limited = spark.range(0, 7, 1, 1).selectExpr("id", "id % 2 AS odd").write
limited.option("maxRecordsPerFile", 3).mode("overwrite").partitionBy("odd").csv("out/limited")
pieces = spark.sparkContext.wholeTextFiles("out/limited/*/*.csv").values()
print(sorted(pieces.map(str.split).collect()), spark.read.csv("out/limited").count())
spark.stop()
