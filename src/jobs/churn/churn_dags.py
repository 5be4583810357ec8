"""The churn loop: deliver a batch each day, look for drift in it, and retrain when there is some."""

import os
import shlex
import subprocess
from datetime import datetime
from pathlib import Path

import pyarrow.parquet as parquet
from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.providers.standard.operators.trigger_dagrun import TriggerDagRunOperator
from airflow.sdk import Variable, dag, task
from airflow.sdk.exceptions import AirflowSkipException

HERE = Path(__file__).resolve().parent
DATA = os.environ.get("CHURN_DATA", str(HERE.parent / "data"))
WORK = os.environ.get("CHURN_WORK", str(HERE.parent / "work"))
SUBMIT = shlex.split(os.environ.get("CHURN_SUBMIT", "spark-submit"))
SHARED = {"start_date": datetime(2025, 1, 1), "catchup": False, "max_active_runs": 1}

BATCHES = 3
DRIFTED_PSI = 0.1
# A changed relation moves no column, so a champion this far below the first also calls for training.
LARGE_FALL = 0.1


def submit(script, output, **inputs):
    """Runs a script on Spark, and gives the folder of its results."""
    flags = [f"--{name}={path}" for name, path in {**inputs, "output": f"{WORK}/{output}"}.items()]
    subprocess.run([*SUBMIT, str(HERE / "scripts" / f"{script}.py"), *flags], check=True)
    return f"{WORK}/{output}"


def metrics_in(folder):
    return {row["name"]: row["value"] for row in parquet.read_table(f"{folder}/metrics").to_pylist()}


def batches_of(days):
    """Day 0 is the table that the first model learnt from."""
    return f"{WORK}/days/{{{','.join(map(str, days))}}}/batch"


def latest_day():
    return int(Variable.get("churn_day", default=0))


def champion():
    return Variable.get("churn_champion", default=None, deserialize_json=True)


@dag(schedule="@daily", **SHARED)
def churn_simulate():
    @task
    def append_previous():
        """The history is all the days before the next, so each batch is in it exactly once."""
        return latest_day() + 1

    @task(retries=1)
    def generate_batch(day):
        submit("deliver", f"days/{day}", batch=f"{DATA}/batches/{(day - 1) % BATCHES}")
        Variable.set("churn_day", str(day))

    generate_batch(append_previous())


@dag(schedule="0 6 * * *", **SHARED)
def churn_monitor():
    @task(retries=1)
    def detect_drift():
        day, best = latest_day(), champion()
        if day == 0 or not best:
            raise AirflowSkipException("There is no batch yet, or no model: run churn_train first.")
        inputs = {"reference": batches_of([0]), "batch": batches_of([day]), "champion": best["path"]}
        metrics = metrics_in(submit("monitor", f"reports/{day}", **inputs))
        has_fallen = metrics.pop("champion") < best["first_quality"] - LARGE_FALL
        return {"psi": max(metrics.values()), "has_fallen": has_fallen}

    @task.branch
    def branch(found):
        return "trigger_training" if found["psi"] > DRIFTED_PSI or found["has_fallen"] else "no_drift"

    branch(detect_drift()) >> [
        TriggerDagRunOperator(task_id="trigger_training", trigger_dag_id="churn_train"),
        EmptyOperator(task_id="no_drift"),
    ]


@dag(schedule=None, **SHARED)
def churn_train():
    @task
    def train():
        day, best = latest_day(), champion()
        if best and day > 0:
            inputs = {"history": batches_of(range(day)), "batch": batches_of([day])}
            output = f"models/{datetime.now():%Y%m%dT%H%M%S}"
            folder = submit("retrain", output, champion=best["path"], **inputs)
        else:
            folder = submit("first_model", "days/0", input=DATA)
        return {"path": f"{folder}/model", **metrics_in(folder)}

    @task.branch
    def compare(trained):
        return "promote" if trained["quality"] >= trained.get("champion", 0) else "keep_champion"

    @task
    def promote(trained):
        first_quality = (champion() or {}).get("first_quality", trained["quality"])
        chosen = {"path": trained["path"], "first_quality": first_quality}
        Variable.set("churn_champion", chosen, serialize_json=True)

    trained = train()
    compare(trained) >> [promote(trained), EmptyOperator(task_id="keep_champion")]


churn_simulate()
churn_monitor()
churn_train()
