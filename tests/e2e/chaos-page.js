/* global spark, percik */
// The half of the chaos test that runs in the page.

/** Text that follows from a seed, so that any later page can check a file. */
const textOf = (seed) =>
  Array.from({ length: 300 + ((seed * 7919) % 9000) }, (_, i) => (seed + i * i) % 99_991).join(
    '\n',
  );

export async function prepare() {
  const rows = Array.from(
    { length: 6000 },
    (_, i) =>
      `${i},k${(i * i) % 37},${Math.sin(i)},${Math.cos(i * 1.7) * 9},${Number(Math.sin(i) + Math.cos(i * 5) > 0)}`,
  );
  await spark.fs.put(new Blob([`id,key,x,y,label\n${rows.join('\n')}\n`]), '/table.csv');
}

const { functions: F, ml, Window } = percik;
spark.conf.set('spark.sql.files.maxPartitionBytes', 50_000);
spark.conf.set('percik.shuffle.partitionRows', 1500);
spark.conf.set('percik.join.broadcastRows', 10);

const table = () => spark.read.csv('/table.csv');
const features = async () =>
  new ml.VectorAssembler({ inputCols: ['x', 'y'], outputCol: 'features' }).transform(
    (await table()).repartition(4, 'key'),
  );

const WORKS = {
  group: async () =>
    (await table())
      .groupBy('key')
      .agg(F.sum('x'), F.stddev('y'), F.countDistinct('label'))
      .collect(),
  async join() {
    const df = await table();
    return df
      .join(df.groupBy('key').agg(F.avg('x').alias('mean')), 'key')
      .orderBy('y')
      .collect();
  },
  window: async () =>
    (await table()).select(F.sum('x').over(Window.partitionBy('key').orderBy('y'))).collect(),
  rdd: () =>
    spark.sparkContext
      .textFile('/table.csv')
      .map((line) => line.split(','))
      .map((cells) => [cells[1], Number(cells[2]) || 0])
      .reduceByKey((a, b) => a + b)
      .sortBy(([, sum]) => sum)
      .collect(),
  async logistic() {
    const { coefficients, intercept } = await new ml.LogisticRegression().fit(await features());
    return [[...coefficients.toArray()], intercept];
  },
  forest: async () =>
    (await new ml.RandomForestClassifier({ numTrees: 4, seed: 1 }).fit(await features())).trees.map(
      ({ rootNode }) => rootNode,
    ),
  kmeans: async () =>
    (await new ml.KMeans({ k: 4, seed: 1 }).fit(await features()))
      .clusterCenters()
      .map((centre) => [...centre]),
  async parquet() {
    await (await table()).repartition(3, 'key').write.mode('overwrite').parquet('/copy');
    return (await spark.read.parquet('/copy')).orderBy('id').collect();
  },
};

export const WORK_NAMES = Object.keys(WORKS);

/** JSON keeps every bit of a double. */
export const answer = async (work) => JSON.stringify(await WORKS[work]());

const among = (items, draw) => items[Math.floor(draw * items.length)];

const FAULTS = {
  kill: async (draw) => spark.cluster.killExecutor(among(await spark.cluster.executors(), draw).id),
  stop: async (draw) => spark.fs.stopDataNode(among(await spark.fs.dataNodes(), draw).id),
  wipe: async (draw) => spark.fs.wipeDataNode(among(await spark.fs.dataNodes(), draw).id),
  async corrupt(draw) {
    const node = among(await spark.fs.dataNodes(), draw).id;
    const blocks = (await spark.fs.blockMap('/'))
      .flatMap((file) => file.blocks)
      .filter(({ replicas }) => replicas.includes(node));
    await Promise.all(
      blocks.filter((_, i) => i % 3 === 0).map(({ id }) => spark.fs.corruptReplica(id, node)),
    );
  },
  heal: () => spark.fs.heal(),
};

/** Runs a work and a write, with each fault at its time. `acknowledge` is the test's, outside the page. */
export async function disturbed({ work, seed, faults }) {
  const strike = async ({ kind, millis, draw }) => {
    await new Promise((resolve) => setTimeout(resolve, millis));
    // Its victim may have gone by now.
    await FAULTS[kind](draw).catch(
      (error) => error.code === 'INVALID_ARGUMENT' || Promise.reject(error),
    );
  };
  const writing = spark.fs
    .put(new Blob([textOf(seed)]), `/files/${seed}`)
    .then(() => window.acknowledge(seed));
  const [result] = await Promise.all([answer(work), writing, ...faults.map(strike)]);
  return result;
}

/** The seeds of the files that read back whole. A file that is there but not whole is an error. */
export async function wholeFiles() {
  const seeds = [];
  for (const { path } of await spark.fs.glob('/files/*')) {
    const seed = Number(path.slice('/files/'.length));
    if ((await (await spark.fs.get(path)).text()) !== textOf(seed))
      throw new Error(`${path} is not what was written.`);
    seeds.push(seed);
  }
  return seeds;
}

export async function recover(unwanted) {
  for (const seed of unwanted) await spark.fs.rm(`/files/${seed}`);
  for (const { id } of await spark.fs.dataNodes()) await spark.fs.startDataNode(id);
  await spark.fs.fsck();
  await spark.fs.heal();
  return spark.fs.fsck();
}
