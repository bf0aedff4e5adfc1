"""What a build prints in place of dbt's line for every model: its messages, where it is, and where the time went."""

import os
import shutil
import sys
import threading
import time
from collections import defaultdict
from dataclasses import dataclass
from types import TracebackType
from typing import Any, Self, TextIO

from epimart import scans

STARTING, TESTS = "Starting", "Tests"
# By the start of a model's path. The first that fits names its stage.
STAGES = {
    "intermediate/claims/counts": "Counting",
    "intermediate/claims/hub": "Counting",
    "intermediate/claims": "Finding cases",
    "intermediate/surveys": "Reading surveys",
    "intermediate/risk_groups": "Risk groups",
    "intermediate/small_area": "Small areas",
    "intermediate": "Rates, trends and forecasts",
    "marts": "Writing the marts",
    "release/publication": "Writing the release",
    "release": "Disclosure control",
    "settings": STARTING,
    "": "Reading the inputs",
}
# Our own messages, from SQL and from Python.
MESSAGES = ("JinjaLogInfo", "Note")
# dbt says these again, with their causes, when the run ends.
REPEATED = ("LogModelResult", "LogSeedResult", "LogTestResult", "LogHookEndLine", "LogSkipBecauseError")
# Seconds between lines where the last one cannot be written over: in another stage, and in the same.
LINE_EVERY = 5, 30
LONG_STEP = 3


@dataclass
class Step:
    name: str
    stage: str
    thread: int
    started: float


class Progress:
    """A callback for dbt's events, which come from all of its threads."""

    def __init__(self, stream: TextIO | None = None) -> None:
        self.stream = stream or sys.stdout
        self.is_live = self.stream.isatty() and os.environ.get("TERM") != "dumb"
        self.seconds: defaultdict[str, float] = defaultdict(float)
        self._running: dict[str, Step] = {}
        self._printed_stage = ""
        self._stage, self._done, self._total, self._width = STARTING, 0, 0, 0
        self._counted_to = self._last_line = time.monotonic()
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._clock = threading.Thread(target=self._keep_showing, daemon=True)

    def __enter__(self) -> Self:
        scans.watch(True)
        self._clock.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._ended.set()
        self._clock.join()
        scans.watch(False)
        self._count_time()
        self._overwrite("")

    def __call__(self, event: Any) -> None:
        name, level = event.info.name, event.info.level
        with self._lock:
            if name == "ConcurrencyLine":
                self._total = event.data.node_count
            elif name == "NodeStart":
                self._start(event.data.node_info)
            elif name == "NodeFinished":
                self._count_time()
                self._done += self._running.pop(event.data.node_info.unique_id, None) is not None
            elif (level in ("warn", "error") and name not in REPEATED) or (level == "info" and name in MESSAGES):
                self._print(event.info.msg)

    def times(self) -> list[str]:
        """Steps that run side by side share the time, so that the stages add up to the whole."""
        stages = [(stage, seconds) for stage, seconds in self.seconds.items() if seconds >= 0.05]
        return [f"{seconds:8.1f} s  {stage}" for stage, seconds in [*stages, ("In all", sum(self.seconds.values()))]]

    def show(self) -> None:
        now = time.monotonic()
        with self._lock:
            step = min(self._running.values(), key=lambda step: step.started, default=None)
            stage = step.stage if step else self._stage
            line = f"[{min(self._done + 1, self._total)}/{self._total}] {stage}" if self._total else stage
            if step and now - step.started >= LONG_STEP:
                percent = scans.percent_done(step.thread)
                line += f": {step.name}, {now - step.started:.0f} s" + (f", {percent:.0f}% done" if percent else "")
            if self.is_live:
                self._overwrite(line)
            elif now - self._last_line >= LINE_EVERY[stage == self._printed_stage]:
                self._printed_stage = stage
                self._print(line)

    def _keep_showing(self) -> None:
        while not self._ended.wait(0.5):
            self.show()

    def _start(self, node: Any) -> None:
        self._count_time()
        if node.resource_type in ("model", "seed"):
            path = node.node_path.replace("\\", "/")
            self._stage = stage = next(stage for start, stage in STAGES.items() if path.startswith(start))
        else:
            stage = TESTS if node.resource_type.endswith("test") else self._stage
        self._running[node.unique_id] = Step(node.node_name, stage, threading.get_ident(), time.monotonic())

    def _count_time(self) -> None:
        now = time.monotonic()
        stages = [step.stage for step in self._running.values()] or [self._stage]
        for stage in stages:
            self.seconds[stage] += (now - self._counted_to) / len(stages)
        self._counted_to = now

    def _print(self, text: str) -> None:
        self._overwrite("")
        print(text, file=self.stream, flush=True)
        self._last_line = time.monotonic()

    def _overwrite(self, line: str) -> None:
        """With spaces and not control codes, which an older Windows console would print."""
        if line or self._width:
            line = line[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{self._width}}\r", end="", file=self.stream, flush=True)
            self._width = len(line)
