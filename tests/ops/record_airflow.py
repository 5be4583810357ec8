"""Writes airflow.json: when Airflow runs each schedule. It needs tests/parity/requirements.txt."""

import json
from pathlib import Path
from unittest.mock import patch

import pendulum
from airflow.exceptions import AirflowTimetableInvalid
from airflow.timetables.base import TimeRestriction
from airflow.timetables.simple import OnceTimetable
from airflow.timetables.trigger import CronTriggerTimetable
from croniter import CroniterError

FORMS = """
@hourly; @daily; @midnight; @weekly; @monthly; @quarterly; @yearly; @annually; @DAILY
0/15 * * * *; 5/20 3/8 * * *; 59/5 * * * *; 50-10/7 * * * *; 0 22-2 * * *; 0 9-9 * * *; */90 * * * *
0 0 * * FRI-MON; 0 0 * * sat-tue/2; 0 0 * * 7; 0 0 * * 5-7; 0 0 * * 0-7; 0 0 * * 7/2; 0 0 * * */2
0 0 * * MON-SUN; 0 0 * * 1/2; 0 0 1 NOV-FEB *; 0 0 1 2/5 *; 0 0 28-3 * *; 0 0 */10 * *; 0 0 31 * *
0 0 29 2 *; 0 0 L * *; 0 0 1,L * *; 0 0 29-L * *; 0 0 L 2 *; 0 0 L * MON; 0 0 15W * *; 0 0 1W * *
0 0 30W * *; 0 0 31W * *; 0 0 W15 * *; 0 0 15W * MON; 0 0 * * 5#2; 0 0 * * FRI#5
0 0 * * 1#1,1#3; 0 0 * * 7#1
0 0 * * MON-WED#2; 0 0 * * L5; 0 0 * * L5,1#1; 0 0 1-10 * 5#2; 0 0 ? * MON; 0 0 15 * ?; 0 0 ? * ?
0 0 13 * FRI; 0 0 */2 * MON; 0 0 1-31 * MON; 0 0 15 * 0-6; 0 0 31 2 MON; 0 0 *,5 * MON; 00 06 01 * *
0 0 * * * 30; * * * * * */20; 0 0 1 1 * 0 2020-2040; 0 0 1 1 * 0 2026/4
60 * * * *; 0 24 * * *; 0 0 0 * *; 0 0 * 13 *; 0 0 * * 8; */0 * * * *; 0 0 * * 5#6; 0 0 * * MONDAY
0 0 1W,15 * *; 0 0 L-2 * *; 1,,2 * * * *; -1 * * * *; * * * *; @reboot; @every 5m; 0 0 30 2 *
"""
CHANGES = [
    ("America/New_York", "2026-03-08T04:00Z"),
    ("America/New_York", "2026-11-01T04:00Z"),
    ("Europe/Berlin", "2026-10-24T23:00Z"),
    ("America/Santiago", "2026-09-05T00:00Z"),
    ("Asia/Kolkata", "2026-01-01T00:00Z"),
]
NOW = "2026-03-06T12:00Z"


def runs(schedule, start, timezone="UTC", end=None, catchup=True, now=None):
    """Up to eight logical dates, or with `now` those that are due by then."""
    table = (
        OnceTimetable()
        if schedule == "@once"
        else CronTriggerTimetable(schedule, timezone=timezone)
    )
    table.validate()
    limits = TimeRestriction(pendulum.parse(start), end and pendulum.parse(end), catchup)
    dates = []
    last = None
    with patch("airflow.timetables.trigger.utcnow", lambda: pendulum.parse(now)):
        while len(dates) < 8:
            info = table.next_dagrun_info(last_automated_data_interval=last, restriction=limits)
            if info is None or (now and info.run_after > pendulum.parse(now)):
                break
            last = info.data_interval
            dates.append(info.logical_date.in_timezone("UTC").strftime("%Y-%m-%dT%H:%M:%S"))
    return " ".join(dates)


def form(schedule, start, timezone="UTC"):
    case = {"schedule": schedule, "start": start, "timezone": timezone}
    try:
        return {**case, "times": runs(schedule, start, timezone)}
    except (AirflowTimetableInvalid, CroniterError):
        return {**case, "isRefused": True}


forms = [
    form(text.strip(), "2026-01-01T00:00Z")
    for line in FORMS.split("\n")
    if line
    for text in line.split(";")
]
forms += [
    form(text, start, zone)
    for zone, start in CHANGES
    for text in ["30 2 * * *", "30 1 * * *", "@daily", "*/30 * * * *", "@hourly", "0 1-3 * * *"]
]
dags = [
    {
        "schedule": schedule,
        "start": start,
        "end": end,
        "catchup": catchup,
        "times": runs(schedule, start, end=end, catchup=catchup, now=NOW),
    }
    for schedule in ["@daily", "@once"]
    for start, end in [
        ("2026-03-03T00:00Z", None),
        ("2026-03-03T00:00:01Z", None),
        ("2026-03-06T00:00Z", None),
        ("2026-03-07T00:00Z", None),
        ("2026-03-02T00:00Z", "2026-03-04T00:00Z"),
        ("2026-03-04T00:00Z", "2026-03-06T00:00Z"),
    ]
    for catchup in [True, False]
]
Path(__file__).with_name("airflow.json").write_text(
    json.dumps({"now": NOW, "forms": forms, "dags": dags})
)
