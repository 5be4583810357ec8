"""Writes mlflow.json: what MLflow's searches find. It needs tests/parity/requirements.txt."""

import json
import tempfile
from pathlib import Path

from mlflow import MlflowClient
from mlflow.exceptions import MlflowException

RUNS = [
    {
        "name": "a",
        "params": {"model": "tree", "max depth": "5"},
        "metrics": {"auc": 0.7, "val.loss": -1},
        "tags": {"team": "x", "n": "10"},
    },
    {
        "name": "B",
        "params": {"model": "Forest, (big)"},
        "metrics": {"auc": 0.9},
        "tags": {"team": "", "n": "9"},
    },
    {
        "name": "c10",
        "params": {"model": "a and b", "max depth": "9"},
        "metrics": {},
        "tags": {"a.b": "é😀"},
    },
    {"name": "c9", "params": {}, "metrics": {"auc": 0.7}, "tags": {}},
]
# <a> stands for the id of the run named a.
FILTERS = """
run_id IN ('<a>', '<c9>')
attributes.run_id in ("<B>")
run_id IN ('<B>',)
attributes.run_id NOT IN ('<a>','<B>') AND metrics.auc > 0
run_id not in ('none')
run_id IN ()
run_id IN (1, 2)
run_id IN '<a>'
run_id = ('<a>', '<B>')
params.model IS NULL
params.`max depth` is not null
tags.team IS NOT NULL and params."max depth" IS NULL
tags.team IS NULL AND metrics.auc = 0.7
tags.team = ''
tags.team != 'x'
tags.a.b LIKE '__'
tags.`mlflow.runName` = 'B'
tags.mlflow.runName LIKE 'c%'
parameter.model = 'tree'
parameters.model = "Forest, (big)"
param.model = 'a and b'
`params`.model ILIKE 'forest%'
params.model LIKE 'forest%'
params.model NOT LIKE 'tree'
params.model == 'tree'
params.model = tree
metric.val.loss <= -1
metrics.auc>=7e-1
metrics.auc LIKE 0.7
metrics.auc IN (0.7)
metrics.auc <> 0.7
metrics.auc BETWEEN 0 AND 1
metrics.auc > 0.8 OR metrics.auc < 0.1
(metrics.auc > 0.8)
attr.status = 'RUNNING'
run.run_name != 'a'
attributes.`Run Name` = 'c9'
attributes.created > 0
Created < 5
end_time > 0
datasets.name = 'none'
datasets.digest IN ('none')
datasets.size = 'none'
"""
ORDERS = [
    ["metrics.auc"],
    ["metrics.auc DESC"],
    ["metrics.auc desc", "run_name DESC"],
    ["run_name"],
    ["created"],
    ["attributes.start_time ASC"],
    ["params.model"],
    ["parameters.`max depth` DESC"],
    ["tags.n"],
    ["tags.team DESC"],
    ["tags.`mlflow.runName` DESC"],
    ["metrics.auc DOWN"],
    ["metrics.auc, run_name"],
    ["datasets.name"],
]

with tempfile.TemporaryDirectory() as folder:
    client = MlflowClient(f"sqlite:///{folder}/mlflow.db")
    experiment = client.create_experiment("search", artifact_location=folder)
    ids = {}
    for place, run in enumerate(RUNS):
        run_id = client.create_run(experiment, 1000 + place, run["tags"], run["name"]).info.run_id
        ids[run["name"]] = run_id
        for key, value in run["params"].items():
            client.log_param(run_id, key, value)
        for key, value in run["metrics"].items():
            client.log_metric(run_id, key, value)

    def search(text="", order=()):
        case = {"filter": text, "orderBy": order}
        for name, run_id in ids.items():
            text = text.replace(f"<{name}>", run_id)
        try:
            found = client.search_runs([experiment], text, order_by=list(order))
        except MlflowException:
            return {**case, "isRefused": True}
        return {**case, "found": " ".join(run.info.run_name for run in found)}

    searches = [search(text) for text in FILTERS.strip().split("\n")] + [
        search(order=order) for order in ORDERS
    ]
Path(__file__).with_name("mlflow.json").write_text(json.dumps({"runs": RUNS, "searches": searches}))
