"""The churn loop: deliver a batch each day, look for drift in it, and retrain when there is some.

Each task works on the day of its run's logical date, and is safe to repeat.
"""

import os
import shlex
import subprocess
from datetime import date, datetime
from pathlib import Path
from typing import Any, cast

from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.providers.standard.operators.trigger_dagrun import TriggerDagRunOperator
from airflow.sdk import Variable, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowSkipException
from pyarrow import parquet

HERE = Path(__file__).resolve().parent
DATA = os.environ.get("CHURN_DATA", str(HERE.parent / "data"))
WORK = os.environ.get("CHURN_WORK", str(HERE.parent / "work"))
SUBMIT = shlex.split(os.environ.get("CHURN_SUBMIT", "spark-submit"))
START = datetime(2025, 1, 1)
SHARED: dict[str, Any] = {"start_date": START, "catchup": False, "max_active_runs": 1}

# The table that the first model learnt from. It sorts before every date.
REFERENCE = "0"
BATCHES = 3
DRIFTED_PSI = 0.1
# A changed relation moves no column, so a champion this far below the first also means training.
LARGE_FALL = 0.1


def submit(script: str, output: str, **inputs: str) -> str:
    """Runs a script on Spark, and gives the folder of its results."""
    flags = [f"--{name}={path}" for name, path in {**inputs, "output": f"{WORK}/{output}"}.items()]
    subprocess.run([*SUBMIT, str(HERE / "scripts" / f"{script}.py"), *flags], check=True)
    return f"{WORK}/{output}"


def metrics_in(folder: str) -> dict[str, float]:
    return {
        row["name"]: row["value"] for row in parquet.read_table(f"{folder}/metrics").to_pylist()
    }


def batches_of(days: list[str]) -> str:
    return f"{WORK}/days/{{{','.join(days)}}}/batch"


def logical_date() -> datetime:
    """A run that was triggered by hand may have none, and then goes by when it was asked for."""
    run = get_current_context()["dag_run"]
    moment: datetime = run.logical_date or run.run_after
    return moment


def day_of_run() -> str:
    return f"{logical_date():%Y-%m-%d}"


def delivered_days() -> list[str]:
    return sorted(done.parent.parent.name for done in Path(WORK).glob("days/*/batch/_SUCCESS"))


def champions() -> dict[str, dict[str, Any]]:
    """Each promoted model under its day. The latest is the one to serve."""
    return dict(Variable.get("churn_champions", default={}, deserialize_json=True))


def champion_before(day: str) -> dict[str, Any]:
    """The champion that a day began with, whatever has been promoted since."""
    promoted = champions()
    if REFERENCE not in promoted or day not in delivered_days():
        raise AirflowSkipException(f"{day} has no batch, or no model yet: run churn_train first.")
    return promoted[max(other for other in promoted if other < day)]


@dag(schedule="@daily", **SHARED)
def churn_simulate() -> None:
    @task
    def append_previous() -> list[str]:
        """The history is all the days before this one, so each batch is in it exactly once."""
        return [other for other in delivered_days() if other < day_of_run()]

    @task(retries=1)
    def generate_batch() -> None:
        day = day_of_run()
        turn = ((date.fromisoformat(day) - START.date()).days - 1) % BATCHES
        submit("deliver", f"days/{day}", batch=f"{DATA}/batches/{turn}")

    append_previous() >> generate_batch()


@dag(schedule="0 6 * * *", **SHARED)
def churn_monitor() -> None:
    @task(retries=1, multiple_outputs=False)
    def detect_drift() -> dict[str, float | bool]:
        day = day_of_run()
        inputs = {"reference": batches_of([REFERENCE]), "batch": batches_of([day])}
        folder = submit(
            "monitor", f"reports/{day}", champion=champion_before(day)["path"], **inputs
        )
        metrics = metrics_in(folder)
        has_fallen = metrics.pop("champion") < champions()[REFERENCE]["quality"] - LARGE_FALL
        return {"psi": max(metrics.values()), "has_fallen": has_fallen}

    @task.branch
    def branch(found: dict[str, float | bool]) -> str:
        return (
            "trigger_training" if found["psi"] > DRIFTED_PSI or found["has_fallen"] else "no_drift"
        )

    # Calling a task gives a reference, which Airflow swaps for the value when the next one runs.
    found = cast(dict[str, float | bool], detect_drift())
    branch(found) >> [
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
def churn_train() -> None:
    @task(multiple_outputs=False)
    def train() -> dict[str, Any]:
        """The first run learns from the table, also when repeated. Others learn from their day."""
        moment, first = logical_date().isoformat(), champions().get(REFERENCE)
        if not first or first["moment"] == moment:
            day = REFERENCE
            folder = submit("first_model", f"days/{day}", input=DATA)
        else:
            day = day_of_run()
            history = [other for other in delivered_days() if other < day]
            inputs = {"history": batches_of(history), "batch": batches_of([day])}
            folder = submit(
                "retrain", f"models/{day}", champion=champion_before(day)["path"], **inputs
            )
        return {"day": day, "moment": moment, "path": f"{folder}/model", **metrics_in(folder)}

    @task.branch
    def compare(trained: dict[str, Any]) -> str:
        return "promote" if trained["quality"] >= trained.get("champion", 0) else "keep_champion"

    @task
    def promote(trained: dict[str, Any]) -> None:
        """It is filed under its own day, so it never takes the place of a later champion."""
        Variable.set(
            "churn_champions", {**champions(), trained["day"]: trained}, serialize_json=True
        )

    trained = cast(dict[str, Any], train())
    compare(trained) >> [promote(trained), EmptyOperator(task_id="keep_champion")]


churn_simulate()
churn_monitor()
churn_train()
