"""Runs `dbt build` on the project that the package carries, and keeps all that it writes out of the package."""

import gc
import json
import logging
import os
import signal
import sys
from dataclasses import dataclass
from pathlib import Path

import click
from click.core import ParameterSource
from dbt.cli.main import cli, dbtRunner, dbtRunnerResult

from epimart.errors import EpimartError
from epimart.operations import methods
from epimart.operations.progress import Progress
from epimart.privacy import private_files
from epimart.project import project_directory, release_path, warehouse_path
from epimart.settings import needed_to_parse, read_file
from epimart.warehouse import is_full_disk

# dbt would look for these in the project's folder.
FOLDER_OPTIONS = {"target_path": "target", "log_path": "logs", "state": None, "defer_state": None}
# Whoever sets one of these wants dbt's own output.
OUTPUT_OPTIONS = ("debug", "quiet", "log_level", "log_format")
VERBOSE = "--verbose"
INTERRUPTED = 130


@dataclass(frozen=True)
class Invocation:
    input_folder: Path | None
    options: list[str]
    selection: tuple[str, ...]
    folders: dict[str, Path]
    # With another profile or target, the environment does not say where the warehouse is.
    has_usual_warehouse: bool
    shows_progress: bool


def build(words: list[str]) -> int:
    """Returns the exit code: dbt's, or 130 after Ctrl-C."""
    return run_build(read_invocation(words))


def run_build(invocation: Invocation, success: str | None = None) -> int:
    """`success` is said in place of what was built."""
    warehouse = warehouse_path().resolve()
    release = release_path().resolve()
    work = [invocation.folders["target_path"], invocation.folders["log_path"]]
    _check_places(invocation.input_folder, [warehouse, release, *work])
    for folder in work:
        _make_folder(folder)
    if invocation.input_folder:
        os.environ["EPIMART_INPUT"] = str(invocation.input_folder)
    if needed := methods.needed_methods(invocation.selection, invocation.input_folder):
        os.environ.setdefault(methods.VARIABLE, needed)

    earlier_release = _release_stamp(release)
    # A scheduler stops a job with SIGTERM. dbt then ends as it does after Ctrl-C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # On a full disk, every line of the log would print a traceback.
    logging.raiseExceptions = False
    # dbt makes many objects and little garbage, so looking for it less often saves time.
    gc.set_threshold(100_000)
    with private_files():
        outcome = _invoke(invocation)
    is_published = _release_stamp(release) not in (None, earlier_release)

    lines = [(outcome.success and success) or _verdict(outcome), ""]
    if outcome.success:
        place = warehouse if invocation.has_usual_warehouse else "your profile's warehouse"
        lines.append(f"Marts:    {place}, schema marts (private: nothing in it is suppressed)")
    if is_published:
        lines += [f"Release:  {release}", f"Report:   {release / 'report.html'}"]
    else:
        lines.append(f"Release:  none written{f'; the last one in {release} is untouched' if earlier_release else ''}")
    if not outcome.success:
        lines.append(f"Log:      {invocation.folders['log_path'] / 'dbt.log'}")
    print("", *lines, sep="\n", file=sys.stdout if outcome.success else sys.stderr)
    if isinstance(outcome.exception, KeyboardInterrupt):
        return INTERRUPTED
    return 0 if outcome.success else 2 if outcome.exception else 1


def _invoke(invocation: Invocation) -> dbtRunnerResult:
    if not invocation.shows_progress:
        return dbtRunner().invoke(["build", *invocation.options])
    with Progress() as progress:
        outcome = dbtRunner(callbacks=[progress]).invoke(["build", *invocation.options, "--log-level=none"])
    if outcome.success:
        print("", *progress.times(), sep="\n")
    return outcome


def read_invocation(words: list[str]) -> Invocation:
    """Tells INPUT from dbt's options, and adds the options that make the build work outside the project's folder."""
    is_verbose, words = VERBOSE in words, [word for word in words if word != VERBOSE]
    project = project_directory()
    # An option outranks DBT_PROFILES_DIR, which is meant for the user's other projects, and a later option outranks it.
    defaults = [f"--project-dir={project}", f"--profiles-dir={project}"]
    try:
        parsed = cli.commands["build"].make_context("epimart build", [*defaults, *words], allow_extra_args=True)
    except click.UsageError as error:
        raise EpimartError(f"{error.format_message()} `dbt build --help` lists the options.") from None
    if Path(parsed.params["project_dir"]) != project:
        raise EpimartError("`epimart build` builds its own project. For another one, run `dbt build --project-dir`.")
    named = _named_input(parsed)
    options = list(words)
    if parsed.args:
        del options[0 if words[0] == named else max(place for place, word in enumerate(words) if word == named)]

    chosen = {name: parsed.params[name] or default for name, default in FOLDER_OPTIONS.items()}
    folders = {name: Path(path).expanduser().resolve() for name, path in chosen.items() if path}
    options += [f"--{name.replace('_', '-')}={path}" for name, path in folders.items()]
    input_folder = Path(named).expanduser().resolve() if named else None
    if early := needed_to_parse(read_file(input_folder)):
        options.append(f"--vars={json.dumps(early | parsed.params['vars'], default=str)}")
    has_own_profile = Path(parsed.params["profiles_dir"]) != project
    return Invocation(
        input_folder=input_folder,
        options=[*defaults, *options, "--no-send-anonymous-usage-stats"],
        selection=tuple(parsed.params["select"] or ()),
        folders=folders,
        has_usual_warehouse=not has_own_profile and parsed.params["target"] in (None, "duckdb"),
        shows_progress=not is_verbose
        and all(parsed.get_parameter_source(name) == ParameterSource.DEFAULT for name in OUTPUT_OPTIONS),
    )


def _named_input(parsed: click.Context) -> str | None:
    if len(parsed.args) > 1:
        raise EpimartError(f"A build reads one input folder, but got {', '.join(parsed.args)}. Quote a name's spaces.")
    if parsed.args == [""]:
        raise EpimartError("INPUT is empty. Name the folder that holds your tables, or leave INPUT out for the demo.")
    if parsed.args:
        return parsed.args[0]
    # These options take every word that follows, and a swallowed INPUT would build something else in its place.
    for option in ("select", "exclude"):
        for word in (parsed.params[option] or ())[1:]:
            if Path(word).is_dir() and not _is_folder_of_models(word):
                raise EpimartError(f"--{option} would take {word} for a model. Put it first: epimart build {word} …")
    return os.environ.get("EPIMART_INPUT")


def _is_folder_of_models(word: str) -> bool:
    models = project_directory() / "models"
    paths = [(parent / word).resolve() for parent in (models.parent, models)]
    return word != "." and any(path.is_dir() and path.is_relative_to(models) for path in paths)


def _check_places(input_folder: Path | None, outputs: list[Path]) -> None:
    if input_folder and not input_folder.is_dir():
        cause = "is a file" if input_folder.exists() else "does not exist"
        raise EpimartError(f"The input folder {input_folder} {cause}. Name the folder that holds your tables.")
    guarded = {"the input folder": input_folder, "the installed package": Path(__file__).resolve().parent}
    for name, folder in guarded.items():
        for path in outputs:
            if folder and path.is_relative_to(folder):
                raise EpimartError(
                    f"{path} would be in {name}, which is never written to. Run the build from a folder outside it."
                )


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise EpimartError(
            f"The folder {folder} cannot be made: {error.strerror}. Build in a folder that you can write to."
        ) from None


def _release_stamp(release: Path) -> tuple[int, int] | None:
    try:
        status = (release / "release.duckdb").stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def _verdict(outcome: dbtRunnerResult) -> str:
    results = list(getattr(outcome.result, "results", []))
    if outcome.success:
        names = {result.node.name for result in results}
        if "input_files" not in names:
            return "Built the selection, without reading the inputs." if names else "The selection matches nothing."
        return f"Built from {os.environ.get('EPIMART_INPUT') or 'the demo. All of its data are synthetic'}."
    if isinstance(outcome.exception, KeyboardInterrupt):
        return "The build was interrupted. Build again to finish it."
    if is_full_disk(" ".join([str(outcome.exception), *(result.message or "" for result in results)])):
        return "The build failed because the disk is full. Free some space, and build again."
    # dbt has printed the error, unless it came before dbt's log was set up.
    cause = f": {str(outcome.exception).strip()}" if outcome.exception else ". The errors are above."
    return f"The build failed{cause}"
