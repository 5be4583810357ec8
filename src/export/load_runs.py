"""Loads the runs in runs.json, with their metrics and artifacts, into MLflow."""

import argparse
import json
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from mlflow import MlflowClient
from mlflow.entities import Metric, Param, RunTag

HERE = Path(__file__).resolve().parent
ORIGIN = "percik.run_id"
LONGEST_VALUE = 5000

Pair = TypeVar("Pair")


def accepted(names: Iterable[str]) -> dict[str, str]:
    """For each name, one of its own that has only the characters that MLflow allows."""
    chosen: dict[str, str] = {}
    for name in sorted(set(names)):
        key = re.sub(r"[^\w. -]|^\.+", "_", name)[:240]
        while key in chosen.values():
            key += "_"
        chosen[name] = key
    return chosen


def pairs(kind: Callable[[str, str], Pair], values: dict[str, str]) -> list[Pair]:
    keys = accepted(values)
    return [kind(keys[name], value[:LONGEST_VALUE]) for name, value in values.items()]


def load(client: MlflowClient, run: dict[str, Any]) -> bool:
    experiment = client.get_experiment_by_name(run["experiment"])
    home = experiment.experiment_id if experiment else client.create_experiment(run["experiment"])
    if client.search_runs([home], f"tags.`{ORIGIN}` = '{run['runId']}'"):
        return False
    made = client.create_run(home, start_time=run["startTime"], run_name=run["runName"]).info.run_id
    keys = accepted(point["key"] for point in run["metrics"])
    metrics = [
        Metric(keys[point["key"]], float(point["value"]), point["timestamp"], point["step"])
        for point in run["metrics"]
    ]
    inputs = {f"percik.input.{i}": json.dumps(each) for i, each in enumerate(run["inputs"])}
    params, tags = pairs(Param, run["params"]), pairs(RunTag, {**run["tags"], **inputs})
    for start in range(0, max(len(metrics), len(params), len(tags)), 100):
        batch = slice(start, start + 100)
        client.log_batch(made, metrics[batch], params[batch], tags[batch])
    if run["artifacts"]:
        client.log_artifacts(made, str(HERE / "artifacts" / run["runId"]))
    if run["status"] != "RUNNING":
        client.set_terminated(made, run["status"], run.get("endTime"))
    # Last, so that a run whose loading was cut short is loaded again.
    client.set_tag(made, ORIGIN, run["runId"])
    return True


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--tracking-uri", help="such as http://localhost:5000 or sqlite:///mlflow.db")
client = MlflowClient(parser.parse_args().tracking_uri)
runs = json.loads((HERE / "runs.json").read_text(encoding="utf-8"))["runs"]
print(f"Loaded {sum(load(client, run) for run in runs)} of {len(runs)} runs.")
