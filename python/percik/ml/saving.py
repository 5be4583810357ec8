"""A saved stage is a folder. `metadata/part-00000` gives its class and parameters, as JSON."""

import json
import math
import posixpath
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any, Final

from pyspark.ml.linalg import DenseVector, SparseVector
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.util import DefaultParamsReader, MLReadable, MLWritable

from percik import bridge, paths
from percik.engine_errors import JOB_FAILED, exception_for
from percik.ml.values import from_engine

SPARK_PREFIX: Final = "org.apache.spark."
# The oldest Spark whose layout this is.
WRITTEN_AS: Final = "3.5.0"
NOT_FINITE: Final = {"NaN": math.nan, "Inf": math.inf, "-Inf": -math.inf}
NUMERIC: Final = (
    TypeConverters.toFloat,
    TypeConverters.toListFloat,
    TypeConverters.toListListFloat,
)


def exists(path: str) -> bool:
    return bool(bridge.call("spark.fs.exists", path))


def _remove(path: str) -> None:
    if exists(path):
        bridge.call("spark.fs.rm", path, {"recursive": True})


@contextmanager
def replacing(path: str, may_overwrite: bool) -> Iterator[str]:
    """Gives a folder to fill. It takes the path only when whole, so a failure loses nothing."""
    place = paths.for_writing(path)
    if exists(place) and not may_overwrite:
        raise exception_for(
            "PATH_EXISTS",
            f"Path {path} already exists. To replace it, use write().overwrite().save(path).",
            JOB_FAILED,
        )
    if (
        paths.working_folder().startswith(place.rstrip("/") + "/")
        or paths.working_folder() == place
    ):
        raise ValueError(f"A model cannot replace the working folder. Name a new folder in {path}.")
    parent, name = posixpath.split(place)
    draft = posixpath.join(parent, f"_{name}.saving")
    _remove(draft)
    try:
        yield draft
        _remove(place)
        bridge.call("spark.fs.mv", draft, place)
    finally:
        _remove(draft)


def save_stage(stage: object, folder: str) -> None:
    """Saves a stage that is within another."""
    if not isinstance(stage, MLWritable):
        raise ValueError(  # noqa: TRY004 (PySpark's class)
            f"{type(stage).__name__} cannot be saved. "
            "Derive it from DefaultParamsWritable and DefaultParamsReadable too."
        )
    stage.write().saveImpl(folder)


def _json_of(value: object) -> object:
    if isinstance(value, DenseVector):
        return {"type": 1, "values": value.tolist()}
    if isinstance(value, SparseVector):
        entries = {"indices": value._indices.tolist(), "values": value._values.tolist()}
        return {"type": 0, "size": value.size, **entries}
    if isinstance(value, list):
        return [_json_of(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value).replace("Infinity", "Inf")
    return value


def _numbers_in(value: Any) -> Any:
    if isinstance(value, list):
        return [_numbers_in(item) for item in value]
    return NOT_FINITE.get(value, value)


def _json_value(stage: Params, name: str, value: Any) -> Any:
    """The value of a parameter, from its JSON."""
    converter = stage.getParam(name).typeConverter
    if converter is TypeConverters.toVector and isinstance(value, dict):
        if "indices" in value:
            return SparseVector(value["size"], value["indices"], value["values"])
        return DenseVector(value["values"])
    return _numbers_in(value) if converter in NUMERIC else value


def json_params(values: dict[Any, object]) -> dict[str, object]:
    """A parameter that is a stage is saved in a folder of its own."""
    plain = (item for item in values.items() if not isinstance(item[1], Params | None))
    return {param.name: _json_of(value) for param, value in plain}


def grid_entry(param: Param, value: object) -> dict[str, str]:
    """One value of a tuner's grid, as it is saved."""
    text = json.dumps(_json_of(value))
    return {"parent": param.parent, "name": param.name, "value": text, "isJson": "true"}


def grid_pair(stages: dict[str, Params], entry: dict[str, Any]) -> tuple[Param, Any]:
    name = entry["name"]
    if entry["parent"] not in stages:
        raise exception_for(
            "INVALID_MODEL",
            f"The saved grid varies {name} of {entry['parent']}, which is not in its estimator.",
        )
    stage = stages[entry["parent"]]
    # Java writes the value as JSON text and isJson as a string. Python writes both as they are.
    value = entry["value"] if entry.get("isJson") is True else json.loads(entry["value"])
    return stage.getParam(name), _json_value(stage, name, value)


def _class_name(cls: type) -> str:
    if not cls.__module__.startswith("pyspark."):
        return f"{cls.__module__}.{cls.__name__}"
    package = cls.__module__.removeprefix("pyspark.").removesuffix(".pipeline")
    return f"{SPARK_PREFIX}{package}.{cls.__name__}"


def write_metadata(
    stage: Any,
    folder: str,
    facts: dict[str, Any] | None = None,
    params: dict[str, Any] | None = None,
) -> None:
    metadata = {
        "class": _class_name(type(stage)),
        "timestamp": round(time.time() * 1000),
        "sparkVersion": WRITTEN_AS,
        "uid": stage.uid,
        "paramMap": json_params(stage._paramMap) if params is None else params,
        "defaultParamMap": json_params(stage._defaultParamMap),
        **(facts or {}),
    }
    text = json.dumps(metadata, separators=(",", ":"))
    bridge.call("stages.writeMetadata", paths.locate(folder), text)


def read_metadata(folder: str) -> dict[str, Any]:
    text = bridge.call("stages.readMetadata", paths.locate(folder))
    try:
        metadata = json.loads(text or "")
    except ValueError:
        metadata = None
    if isinstance(metadata, dict) and metadata.keys() >= {"class", "uid", "paramMap"}:
        return metadata
    raise exception_for(
        "INVALID_MODEL",
        f"{folder} has no readable metadata. Give the folder that a stage's save made.",
    )


def restore_params(stage: Params, metadata: dict[str, Any], skipped: Sequence[str] = ()) -> None:
    def values_in(key: str) -> dict[str, Any]:
        saved = metadata.get(key, {})
        names = [name for name in saved if stage.hasParam(name) and name not in skipped]
        return {name: _json_value(stage, name, saved[name]) for name in names}

    stage._setDefault(**values_in("defaultParamMap"))
    stage._set(**values_in("paramMap"))


def _class_in(metadata: dict[str, Any]) -> Any:
    path = str(metadata["class"]).replace(SPARK_PREFIX, "pyspark.")
    module, _, name = path.rpartition(".")
    try:
        cls = getattr(import_module(module), name)
    except (ImportError, AttributeError, ValueError):
        cls = None
    if isinstance(cls, type) and issubclass(cls, MLReadable):
        return cls
    raise exception_for(
        "INVALID_MODEL",
        f"The saved stage is a {path}, which cannot be loaded here. If the class is your own, "
        "define it first, with DefaultParamsReadable among its bases.",
    )


def load_stage(folder: str) -> Any:
    """Loads a stage of any class."""
    metadata = read_metadata(folder)
    cls = _class_in(metadata)
    if type(cls.read()) is DefaultParamsReader:
        return cls._load_from(folder, metadata)
    return cls.load(folder)


def save_nested(stages: Any, folder: str, names: Any) -> None:
    """`names` are the folders within `folder`, in lists of the same shape as `stages`."""
    if isinstance(names, str):
        save_stage(stages, f"{folder}/{names}")
        return
    for stage, name in zip(stages, names, strict=True):
        save_nested(stage, folder, name)


def load_nested(folder: str, names: Any) -> Any:
    if isinstance(names, str):
        return load_stage(f"{folder}/{names}")
    return [load_nested(folder, name) for name in names]


def load_as(expected: type, path: str) -> Any:
    place = paths.for_reading(path)
    if bridge.call("stages.isModelFile", place):
        stage = from_engine(bridge.call("stages.load", place))
    else:
        metadata = read_metadata(place)
        stage = _class_in(metadata)._load_from(place, metadata)
    # A class that was defined again is another object, with the same name.
    if expected.__name__ in (cls.__name__ for cls in type(stage).__mro__):
        return stage
    found = type(stage).__name__
    raise exception_for(
        "INVALID_MODEL", f"{path} holds a {found}, not a {expected.__name__}. Use {found}.load."
    )
