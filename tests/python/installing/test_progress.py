"""What `epimart build` prints for dbt's events."""

import io
import threading
from types import SimpleNamespace

import duckdb
import pytest

from epimart import scans
from epimart.operations import progress
from epimart.operations.build import read_invocation


def event(name, level="debug", msg="", **data):
    return SimpleNamespace(info=SimpleNamespace(name=name, level=level, msg=msg), data=SimpleNamespace(**data))


def node(name, path):
    model = SimpleNamespace(unique_id=path, node_name=path.rpartition("/")[2], node_path=path, resource_type="model")
    return event(name, node_info=model)


def test_messages_stages_and_a_long_steps_share_are_printed_and_the_time_is_shared_out(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(scans, "percent_done", lambda thread: 41.7)
    shown = progress.Progress(io.StringIO())
    cases, chains = "intermediate/claims/records/int_noted", "intermediate/small_area/int_fits"
    for clock.now, one in [
        (2, event("ConcurrencyLine", "info", "Concurrency: 2 threads", node_count=9)),
        (2, node("NodeStart", cases)),
        (2, event("LogStartLine", "info", "1 of 9 START")),
        (12, node("NodeStart", chains)),
        (20, event("JinjaLogInfo", "info", "Warning: a gap")),
        (20, event("Note", "debug", "dbt's own")),
        (20, event("RunResultError", "error", "Database Error")),
        (52, node("NodeFinished", chains)),
    ]:
        shown(one)
    shown.show()
    shown.show()
    assert shown.stream.getvalue().splitlines() == [
        *["Warning: a gap", "Database Error"],
        "[2/9] Finding cases: int_noted, 50 s, 42% done",
    ]
    times = [" ".join(line.split()) for line in shown.times()]
    assert times == ["2.0 s Starting", "30.0 s Finding cases", "20.0 s Small areas", "52.0 s In all"]


def test_duckdb_says_how_far_a_scan_is():
    scans.watch(True)
    with duckdb.connect(config={"threads": 1}) as connection:
        scans.note_cursor(connection)
        connection.execute("set progress_bar_time = 0; create table numbers as from range(3000000)")
        connection.execute("from numbers").fetchmany(1_500_000)
        percent = scans.percent_done(threading.get_ident())
    assert 30 < percent < 90 and scans.percent_done(threading.get_ident()) is None
    scans.watch(False)


@pytest.mark.parametrize("words", [[], ["--verbose"], ["--debug"], ["--quiet"], ["--log-format", "json"]])
def test_asking_anything_of_dbts_output_gives_dbts_output(words, monkeypatch):
    monkeypatch.delenv("EPIMART_INPUT", raising=False)
    invocation = read_invocation(words)
    assert invocation.shows_progress == (not words) and "--verbose" not in invocation.options
