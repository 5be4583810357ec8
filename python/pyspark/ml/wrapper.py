"""The bases of the built-in stages, by the names that they have in PySpark."""

from percik.ml.stages import EngineEstimator, EngineModel, EngineStage, EngineTransformer

JavaParams = EngineStage
JavaEstimator = EngineEstimator
JavaTransformer = EngineTransformer
JavaModel = EngineModel
