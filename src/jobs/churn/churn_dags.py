"""The churn loop: deliver a batch each day, look for drift in it, and retrain when there is some.

Each task works on the day of its run's logical date, and is safe to repeat.
"""

import os
import shlex
import subprocess
from datetime import date, datetime
from pathlib import Path

import pyarrow.parquet as parquet
from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.providers.standard.operators.trigger_dagrun import TriggerDagRunOperator
from airflow.sdk import Variable, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowSkipException

HERE = Path(__file__).resolve().parent
DATA = os.environ.get("CHURN_DATA", str(HERE.parent / "data"))
WORK = os.environ.get("CHURN_WORK", str(HERE.parent / "work"))
SUBMIT = shlex.split(os.environ.get("CHURN_SUBMIT", "spark-submit"))
START = datetime(2025, 1, 1)
SHARED = {"start_date": START, "catchup": False, "max_active_runs": 1}

# The table that the first model learnt from. It sorts before every date.
REFERENCE = "0"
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
    return f"{WORK}/days/{{{','.join(days)}}}/batch"


def logical_date():
    """A run that was triggered by hand may have none, and then goes by when it was asked for."""
    run = get_current_context()["dag_run"]
    return run.logical_date or run.run_after


def day_of_run():
    return f"{logical_date():%Y-%m-%d}"


def delivered_days():
    return sorted(done.parent.parent.name for done in Path(WORK).glob("days/*/batch/_SUCCESS"))


def champions():
    """Each promoted model under its day. The latest is the one to serve."""
    return Variable.get("churn_champions", default={}, deserialize_json=True)


def champion_before(day):
    """The champion that a day began with, whatever has been promoted since."""
    promoted = champions()
    if REFERENCE not in promoted or day not in delivered_days():
        raise AirflowSkipException(f"{day} has no batch, or no model yet: run churn_train first.")
    return promoted[max(other for other in promoted if other < day)]


@dag(schedule="@daily", **SHARED)
def churn_simulate():
    @task
    def append_previous():
        """The history is all the days before this one, so each batch is in it exactly once."""
        return [other for other in delivered_days() if other < day_of_run()]

    @task(retries=1)
    def generate_batch():
        day = day_of_run()
        turn = ((date.fromisoformat(day) - START.date()).days - 1) % BATCHES
        submit("deliver", f"days/{day}", batch=f"{DATA}/batches/{turn}")

    append_previous() >> generate_batch()


@dag(schedule="0 6 * * *", **SHARED)
def churn_monitor():
    @task(retries=1)
    def detect_drift():
        day = day_of_run()
        inputs = {"reference": batches_of([REFERENCE]), "batch": batches_of([day])}
        folder = submit("monitor", f"reports/{day}", champion=champion_before(day)["path"], **inputs)
        metrics = metrics_in(folder)
        has_fallen = metrics.pop("champion") < champions()[REFERENCE]["quality"] - LARGE_FALL
        return {"psi": max(metrics.values()), "has_fallen": has_fallen}

    @task.branch
    def branch(found):
        return "trigger_training" if found["psi"] > DRIFTED_PSI or found["has_fallen"] else "no_drift"

    branch(detect_drift()) >> [
        TriggerDagRunOperator(
            task_id="trigger_training",
            trigger_dag_id="churn_train",
            trigger_run_id="for__{{ (dag_run.logical_date or dag_run.run_after).isoformat() }}",
            logical_date="{{ dag_run.logical_date or dag_run.run_after }}",
            reset_dag_run=True,
        ),
        EmptyOperator(task_id="no_drift"),
    ]


@dag(schedule=None, **SHARED)
def churn_train():
    @task
    def train():
        """The first run learns from the table, also when it is repeated. Others learn from their day."""
        moment, first = logical_date().isoformat(), champions().get(REFERENCE)
        if not first or first["moment"] == moment:
            day = REFERENCE
            folder = submit("first_model", f"days/{day}", input=DATA)
        else:
            day = day_of_run()
            history = [other for other in delivered_days() if other < day]
            inputs = {"history": batches_of(history), "batch": batches_of([day])}
            folder = submit("retrain", f"models/{day}", champion=champion_before(day)["path"], **inputs)
        return {"day": day, "moment": moment, "path": f"{folder}/model", **metrics_in(folder)}

    @task.branch
    def compare(trained):
        return "promote" if trained["quality"] >= trained.get("champion", 0) else "keep_champion"

    @task
    def promote(trained):
        """It is filed under its own day, so it never takes the place of a later champion."""
        Variable.set("churn_champions", {**champions(), trained["day"]: trained}, serialize_json=True)

    trained = train()
    compare(trained) >> [promote(trained), EmptyOperator(task_id="keep_champion")]


churn_simulate()
churn_monitor()
churn_train()
