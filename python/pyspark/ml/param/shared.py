"""Mixins such as `HasInputCol`. Each gives a stage one parameter, and its getter."""

from collections.abc import Callable
from typing import Any, Final

from pyspark.ml.param import Param, Params, TypeConverters

from percik.hashing import portable_hash
from percik.ml.accessors import capitalized, getter_of

_FLAG: Final = TypeConverters.toBoolean
_FLOAT: Final = TypeConverters.toFloat
_INT: Final = TypeConverters.toInt
_TEXT: Final = TypeConverters.toString
_TEXTS: Final = TypeConverters.toListString


def _mixin(name: str, converter: Callable[[Any], Any], doc: str, default: Any = None) -> Any:
    """A default that depends on the stage is given as a function of it."""

    def __init__(self: Params) -> None:
        super(mixin, self).__init__()
        if default is not None:
            self._setDefault(**{name: default(self) if callable(default) else default})

    members = {
        "__init__": __init__,
        "__doc__": f"Gives a stage the parameter `{name}`.",
        name: Param(Params._dummy(), name, doc, converter),
        f"get{capitalized(name)}": getter_of(name, doc),
    }
    mixin: Any = type(f"Has{capitalized(name)}", (Params,), members)
    return mixin


def _default_output(stage: Params) -> str:
    return f"{stage.uid}__output"


def _default_seed(stage: Params) -> int:
    return portable_hash(type(stage).__name__)


HasAggregationDepth: Any = _mixin(
    "aggregationDepth", _INT, "The levels in which sums are merged.", 2
)
HasBatchSize: Any = _mixin("batchSize", _INT, "The rows in one step of training.")
HasBlockSize: Any = _mixin("blockSize", _INT, "The rows that are stacked in one block.")
HasCheckpointInterval: Any = _mixin(
    "checkpointInterval", _INT, "The iterations between checkpoints."
)
HasCollectSubModels: Any = _mixin(
    "collectSubModels", _FLAG, "Whether to keep every model tried.", False
)
HasDistanceMeasure: Any = _mixin("distanceMeasure", _TEXT, "How distance is measured.", "euclidean")
HasElasticNetParam: Any = _mixin("elasticNetParam", _FLOAT, "The share of L1 in the penalty.", 0.0)
HasFeatureSizes: Any = _mixin("featureSizes", TypeConverters.toListInt, "The size of each input.")
HasFeaturesCol: Any = _mixin("featuresCol", _TEXT, "The vector of features.", "features")
HasFitIntercept: Any = _mixin("fitIntercept", _FLAG, "Whether to fit an intercept.", True)
HasHandleInvalid: Any = _mixin("handleInvalid", _TEXT, "What to do with a row that does not fit.")
HasInputCol: Any = _mixin("inputCol", _TEXT, "The column to read.")
HasInputCols: Any = _mixin("inputCols", _TEXTS, "The columns to read.")
HasIntermediateStorageLevel: Any = _mixin(
    "intermediateStorageLevel", _TEXT, "Where a fit keeps its tables.", "MEMORY_AND_DISK"
)
HasLabelCol: Any = _mixin("labelCol", _TEXT, "The label.", "label")
HasLearningRate: Any = _mixin("learningRate", _FLOAT, "The size of a step of training.")
HasLoss: Any = _mixin("loss", _TEXT, "What the fit makes small.")
HasMaxBlockSizeInMB: Any = _mixin("maxBlockSizeInMB", _FLOAT, "The most memory for one block.", 0.0)
HasMaxIter: Any = _mixin("maxIter", _INT, "The most iterations.")
HasMomentum: Any = _mixin("momentum", _FLOAT, "How much of the last step carries over.")
HasNumFeatures: Any = _mixin("numFeatures", _INT, "The size of the vectors.", 2**18)
HasNumTrainWorkers: Any = _mixin("numTrainWorkers", _INT, "How many workers train.", 1)
HasOutputCol: Any = _mixin("outputCol", _TEXT, "The column to add.", _default_output)
HasOutputCols: Any = _mixin("outputCols", _TEXTS, "The columns to add.")
HasParallelism: Any = _mixin("parallelism", _INT, "How many fits Spark runs at once.", 1)
HasPredictionCol: Any = _mixin(
    "predictionCol", _TEXT, "The column for the prediction.", "prediction"
)
HasProbabilityCol: Any = _mixin(
    "probabilityCol", _TEXT, "The column for each class's probability.", "probability"
)
HasRawPredictionCol: Any = _mixin(
    "rawPredictionCol", _TEXT, "The column for each class's raw score.", "rawPrediction"
)
HasRegParam: Any = _mixin("regParam", _FLOAT, "The strength of the penalty.")
HasRelativeError: Any = _mixin(
    "relativeError", _FLOAT, "How far a quantile's rank may be off.", 0.001
)
HasSeed: Any = _mixin("seed", _INT, "The seed of its random draws.", _default_seed)
HasSolver: Any = _mixin("solver", _TEXT, "How the fit is found.", "auto")
HasStandardization: Any = _mixin(
    "standardization", _FLAG, "Whether to scale the features first.", True
)
HasStepSize: Any = _mixin("stepSize", _FLOAT, "The size of a step of training.")
HasThreshold: Any = _mixin("threshold", _FLOAT, "The score above which a row is class 1.", 0.5)
HasThresholds: Any = _mixin(
    "thresholds", TypeConverters.toListFloat, "What each class's probability is divided by."
)
HasTol: Any = _mixin("tol", _FLOAT, "The change below which a fit has converged.")
HasValidationIndicatorCol: Any = _mixin(
    "validationIndicatorCol", _TEXT, "The column that is true in the rows for validation."
)
HasVarianceCol: Any = _mixin("varianceCol", _TEXT, "The column for the variance of the prediction.")
HasWeightCol: Any = _mixin("weightCol", _TEXT, "Each row's weight; without it, all weigh 1.")
