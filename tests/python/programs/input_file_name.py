from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
rows = spark.createDataFrame([(1, "a"), (2, "b c"), (3, "a")], "id int, kind string").coalesce(1)
folder = F.regexp_extract(F.input_file_name(), r"^file:///.*/(kind=[^/]*)/part-", 1)

for form in ["csv", "json", "parquet"]:
    rows.write.mode("overwrite").partitionBy("kind").save(f"out/named_{form}", form, header=True)
    table = spark.read.load(f"out/named_{form}", form, header=True, inferSchema=True)
    table.where("id > 1").select("id").withColumn("folder", folder).orderBy("id").show()

print(table.select(F.input_file_name()).schema)
print(table.where(F.input_file_name().contains("kind=a")).orderBy("id").collect())
print(sorted(row[1] for row in table.groupBy(F.input_file_name()).count().collect()))
table.createOrReplaceTempView("named")
print(
    spark.sql(
        "SELECT count(DISTINCT file) FROM (SELECT input_file_name() file FROM named)"
    ).first()[0]
)
plain = spark.read.option("recursiveFileLookup", True).text("out/named_json")
print(sorted(row[0] for row in plain.select(folder).collect()))
print(
    table.repartition(2).select(F.input_file_name()).first(),
    rows.select(F.input_file_name()).first(),
)
spark.stop()
