import os
import shutil

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
shutil.rmtree("out/library_files", ignore_errors=True)
os.makedirs("out/library_files")

pd.DataFrame({"a": [1, 2], "b": ["x", "y"]}).to_csv("out/library_files/t.csv.gz", index=False)
table = spark.read.csv("out/library_files/t.csv.gz", header=True, inferSchema=True)
table.show()
table.coalesce(1).write.csv("out/library_files/parts", header=True)
(part,) = [name for name in os.listdir("out/library_files/parts") if name.startswith("part-")]
print(pd.read_csv(f"out/library_files/parts/{part}"))

np.save("out/library_files/numbers.npy", np.arange(3))
print(np.load("out/library_files/numbers.npy"))

plt.plot([1, 2])
plt.savefig("out/library_files/line.png")
plt.close()
with open("out/library_files/line.png", "rb") as file:
    print(file.read(4))
spark.stop()
