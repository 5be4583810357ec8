// What PySpark's DataFrames, RDDs, sessions, readers and writers have, and Percik's do not.
import type { MissingMembers } from '../../common/missing-members.ts';

const NO_STREAMS = 'It has no streaming. Read the files with spark.read instead.';
const NO_PANDAS = 'To work on whole rows, use F.udf, rdd.mapPartitions or toArrow().';

export const MISSING_FROM_DATAFRAME: readonly MissingMembers[] = [
  { names: ['writeStream', 'withWatermark', 'dropDuplicatesWithinWatermark'], instead: NO_STREAMS },
  { names: ['mapInArrow', 'mapInPandas', 'pandas_api'], instead: NO_PANDAS },
  { names: ['toPandas', 'plot'], instead: 'To get the rows, use collect() or toArrow().' },
  { names: ['observe'], instead: 'Compute the figures with agg().' },
  { names: ['writeTo', 'mergeInto'], instead: 'Use write.saveAsTable().' },
  {
    names: ['scalar', 'exists', 'lateralJoin', 'asTable', 'nearestByJoin'],
    instead: 'Write the query in SQL, or as a join.',
  },
  { names: ['sparkSession'], instead: 'Use the session that made the table.' },
  { names: ['zip'], instead: 'Join the tables on a key.' },
  { names: ['repartitionById'], instead: 'Use repartition().' },
  { names: ['metadataColumn'], instead: 'inputFiles() lists the files of a table.' },
  { names: ['executionInfo'], instead: 'Use explain(), or spark.cluster.' },
  { names: ['sameSemantics', 'semanticHash'], instead: 'Compare what explain() gives.' },
];

export const MISSING_FROM_GROUPS: readonly MissingMembers[] = [
  {
    names: ['apply', 'applyInArrow', 'applyInPandas', 'cogroup'],
    instead: 'Use agg(), or gather each group with F.collect_list and give that to F.udf.',
  },
  {
    names: ['applyInPandasWithState', 'transformWithState', 'transformWithStateInPandas'],
    instead: NO_STREAMS,
  },
];

const OTHER_FORMATS = { names: ['jdbc', 'orc', 'xml'], instead: 'Use Parquet, CSV or JSON files.' };

export const MISSING_FROM_READER: readonly MissingMembers[] = [
  OTHER_FORMATS,
  { names: ['changes'], instead: 'Its tables keep no history.' },
];

export const MISSING_FROM_WRITER: readonly MissingMembers[] = [
  OTHER_FORMATS,
  {
    names: ['bucketBy', 'sortBy', 'clusterBy'],
    instead: 'Use partitionBy, or sort the table first.',
  },
];

export const MISSING_FROM_SESSION: readonly MissingMembers[] = [
  { names: ['readStream', 'streams'], instead: NO_STREAMS },
  { names: ['udtf'], instead: 'Have a UDF give an array, and explode that.' },
  { names: ['tvf'], instead: 'Call the function in SQL, after FROM.' },
  { names: ['dataSource'], instead: 'Make the rows yourself, and call createDataFrame().' },
  { names: ['newSession'], instead: 'Use this session, or start another cluster.' },
  { names: ['addArtifact', 'addArtifacts', 'copyFromLocalToFs'], instead: 'Use spark.fs.put().' },
  {
    names: ['addTag', 'removeTag', 'getTags', 'clearTags'],
    instead: 'To stop a job, give its action a signal.',
  },
  {
    names: ['interruptAll', 'interruptOperation', 'interruptTag'],
    instead: 'To stop a job, give its action a signal.',
  },
  {
    names: ['registerProgressHandler', 'removeProgressHandler', 'clearProgressHandlers', 'profile'],
    instead: 'Give an action onProgress, or listen with spark.cluster.on().',
  },
];

const NO_HADOOP_FORMATS = 'Use text files, or go through a DataFrame and Parquet.';

export const MISSING_FROM_RDD: readonly MissingMembers[] = [
  { names: ['pipe'], instead: 'A tab can start no program. Use mapPartitions().' },
  {
    names: ['saveAsHadoopDataset', 'saveAsHadoopFile', 'saveAsPickleFile', 'saveAsSequenceFile'],
    instead: NO_HADOOP_FORMATS,
  },
  { names: ['saveAsNewAPIHadoopDataset', 'saveAsNewAPIHadoopFile'], instead: NO_HADOOP_FORMATS },
  {
    names: ['checkpoint', 'localCheckpoint', 'isCheckpointed', 'isLocallyCheckpointed'],
    instead: 'Use cache(), or checkpoint a DataFrame.',
  },
  { names: ['getCheckpointFile'], instead: 'Use cache(), or checkpoint a DataFrame.' },
  { names: ['sumApprox', 'meanApprox'], instead: 'Use sum() or mean(), which are exact.' },
  { names: ['mapPartitionsWithSplit'], instead: 'Use mapPartitionsWithIndex().' },
  { names: ['context'], instead: 'Use spark.sparkContext.' },
  { names: ['collectWithJobGroup'], instead: 'To stop a job, give its action a signal.' },
  {
    names: ['barrier', 'withResources', 'getResourceProfile', 'cleanShuffleDependencies'],
    instead: 'Its scheduler needs no such advice. Leave the call out.',
  },
];

export const MISSING_FROM_CONTEXT: readonly MissingMembers[] = [
  {
    names: ['hadoopFile', 'hadoopRDD', 'newAPIHadoopFile', 'newAPIHadoopRDD'],
    instead: NO_HADOOP_FORMATS,
  },
  { names: ['sequenceFile', 'pickleFile'], instead: NO_HADOOP_FORMATS },
  { names: ['binaryFiles', 'binaryRecords'], instead: 'spark.fs.get() gives the bytes of a file.' },
  {
    names: ['addFile', 'addPyFile', 'addArchive', 'listFiles', 'listArchives'],
    instead: 'Hand a function what it needs, as in map(fn, { table }).',
  },
  {
    names: ['cancelAllJobs', 'cancelJobGroup', 'setJobGroup', 'setJobDescription', 'addJobTag'],
    instead: 'To stop a job, give its action a signal.',
  },
  { names: ['getConf', 'setLocalProperty', 'getLocalProperty'], instead: 'Use spark.conf.' },
  { names: ['statusTracker', 'uiWebUrl', 'applicationId'], instead: 'Use spark.cluster.' },
  { names: ['runJob'], instead: 'Use mapPartitions() and collect().' },
  { names: ['setLogLevel'], instead: 'It writes no log. Leave the call out.' },
  { names: ['stop', 'version'], instead: 'The session has it.' },
];
