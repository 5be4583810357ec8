"""Makes a Python class of each declaration in the engine."""

from functools import cache
from typing import Any, Final

from pyspark.ml.param import Param, Params, TypeConverters, shared

from percik import bridge
from percik.ml import members, stages
from percik.ml.accessors import capitalized, getter_of, params_setter, setter_of, taking_params
from percik.ml.additions import ADDITIONS
from percik.ml.values import from_engine

ROLES: Final = {
    "estimator": stages.EngineEstimator,
    "evaluator": stages.EngineEvaluator,
    "model": stages.EngineModel,
    "transformer": stages.EngineTransformer,
}

# Spark's defaults for the parameters that the engine lacks. A stage takes them, so that a program
# may spell them out. Any other value is refused, unless it only tunes Spark's use of the cluster.
LACKING_DEFAULTS: Final = {
    "aggregationDepth": 2,
    "blockSize": 4096,
    "cacheNodeIds": False,
    "checkpointInterval": 10,
    "epsilon": 1.35,
    "finalStorageLevel": "MEMORY_AND_DISK",
    "intermediateStorageLevel": "MEMORY_AND_DISK",
    "locale": "en_US",
    "loss": "squaredError",
    "maxBlockSizeInMB": 0.0,
    "maxMemoryInMB": 256,
    "numItemBlocks": 10,
    "pruneTree": True,
    "solver": "auto",
    "validationTol": 0.01,
}

CONVERTERS: Final[dict[type, str]] = {
    bool: "toBoolean",
    float: "toFloat",
    int: "toInt",
    str: "toString",
}

# A signature shows None for these, though they have defaults.
UNSHOWN_DEFAULTS: Final = ("indices", "locale", "names", "outputCol", "seed", "stopWords")
# Their mixins give the default.
OWN_DEFAULTS: Final = ("outputCol", "seed")


def _lacking_spec(name: str, instead: str) -> dict[str, Any]:
    default = LACKING_DEFAULTS.get(name)
    converter = CONVERTERS.get(type(default), "identity")
    doc = f"Percik does not use it. {instead}"
    return {"name": name, "doc": doc, "default": default, "converter": converter}


def _param_of(spec: dict[str, Any]) -> Param:
    converter = getattr(TypeConverters, spec["converter"])
    return Param(Params._dummy(), spec["name"], spec["doc"], converter)


def _constructors(kind: str, defaults: dict[str, Any]) -> dict[str, object]:
    def initialize(self: Params, **given: object) -> None:
        super(class_named(kind), self).__init__()
        self._set(**given)

    return {
        "__init__": taking_params(f"{kind}.__init__", defaults, initialize),
        "setParams": params_setter(f"{kind}.setParams", defaults),
    }


@cache
def class_named(kind: str) -> Any:
    declaration = bridge.call("stages.describe", kind)
    lacking = declaration["lacking"]
    specs = [*declaration["params"], *(_lacking_spec(it["name"], it["instead"]) for it in lacking)]
    # On a model, a parameter's name may mean what was learnt, such as ALS's `rank`.
    learnt = {name: members.descriptor(kind, name, form) for name, form in declaration["members"]}
    params = {spec["name"]: _param_of(spec) for spec in specs if spec["name"] not in learnt}
    defaults = {
        spec["name"]: params[spec["name"]]._converted(from_engine(spec["default"]))
        for spec in specs
        if spec["name"] in params
    }
    if "leafCol" in defaults:
        # Spark's way to say that there is none.
        defaults["leafCol"] = ""
    namespace: dict[str, object] = {
        "__module__": f"pyspark.{declaration['sparkPackage'] or 'ml.feature'}",
        "__doc__": "\n".join(f"{name}: {params[name].doc}" for name in sorted(params)),
        "_kind": kind,
        "_defaults": {name: defaults[name] for name in defaults if name not in OWN_DEFAULTS},
        "_lacking": {entry["name"]: entry["onlyTunes"] for entry in lacking},
        **params,
    }
    for name, param in params.items():
        namespace[f"get{capitalized(name)}"] = getter_of(name, param.doc)
        namespace[f"set{capitalized(name)}"] = setter_of(name, param.doc)
    if declaration["role"] != "model":
        shown = {
            name: None if name in UNSHOWN_DEFAULTS else default
            for name, default in defaults.items()
            if name not in declaration["setOnly"]
        }
        namespace |= _constructors(kind, shown)
    namespace |= learnt
    added = vars(ADDITIONS.get(kind, _Empty))
    namespace |= {name: member for name, member in added.items() if name not in vars(_Empty)}
    mixins = filter(None, (getattr(shared, f"Has{capitalized(name)}", None) for name in params))
    return type(kind, (ROLES[declaration["role"]], *mixins), namespace)


class _Empty:
    """Has only the members that Python gives to every class."""
