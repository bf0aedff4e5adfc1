"""Publishing toy tables: the files, and every way in which writing them can stop."""

import csv
import os
import resource
import signal
import subprocess
import sys
from itertools import count

import duckdb
import pytest

from epimart.errors import EpimartError
from epimart.privacy import private_files
from epimart.publishing import folder as folders
from epimart.publishing import release
from epimart.publishing.files import Table
from installing_helpers import query, snapshot

# Replaces the release, and is killed just before its nth use of the file system.
KILLED_WRITER = """
import os, signal, sys
from pathlib import Path
from epimart.publishing import folder

def write(target):
    with folder.replacing(target, ["a.csv", "c.csv"]) as staging:
        (staging / "a.csv").write_text("new")
        (staging / "c.csv").write_text("new")

if sys.argv[1] == "False":
    folder._exchange = lambda *_: False
for line in sys.stdin:
    steps, target = line.rstrip().split(" ", 1)
    if not (child := os.fork()):
        left = iter(range(int(steps), -1, -1))
        uses = ("open", "os.mkdir", "os.rename", "os.link", "os.remove", "os.rmdir", "os.chmod", "os.listdir")
        sys.addaudithook(lambda event, _: event in uses and not next(left) and os.kill(os.getpid(), signal.SIGKILL))
        write(Path(target))
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
"""


@pytest.fixture(autouse=True)
def plain_report_and_workbook(monkeypatch):
    monkeypatch.setattr(release, "write_report", lambda _, path: path.write_text("report"))
    monkeypatch.setattr(release, "write_workbook", lambda _, path: path.write_text("workbook"))


def publish(folder, sql="select 1 as n", name="numbers"):
    with duckdb.connect() as warehouse:
        warehouse.execute(f"create table source as {sql}")
        descriptions = {column: f"About {column}'s values." for column in warehouse.table("source").columns}
        return release.publish(warehouse, [Table(name, "source", "A table.", descriptions)], folder)


def texts(folder):
    return {path.name: path.read_text() for path in folder.glob("[!.]*")}


def write(folder, text, *names):
    with folders.replacing(folder, list(names)) as staging:
        for name in names:
            (staging / name).write_text(text)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and renameat2")
@pytest.mark.parametrize("can_exchange", [True, False])
def test_a_kill_at_any_step_leaves_one_whole_release_and_the_next_build_recovers(tmp_path, can_exchange):
    old = {"a.csv": "old", "b.csv": "old", "mine.txt": "mine"}
    new = {"a.csv": "new", "c.csv": "new", "mine.txt": "mine"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    seen = []
    with subprocess.Popen([sys.executable, "-c", KILLED_WRITER, str(can_exchange)], **pipes) as writer:
        for step in count():
            folder = tmp_path / str(step) / "release"
            write(folder, "old", "a.csv", "b.csv")
            (folder / "mine.txt").write_text("mine")
            print(step, folder, file=writer.stdin, flush=True)
            code = int(writer.stdout.readline())
            # Without an atomic exchange, there is a moment when the old release has only its other name.
            seen.append(texts(folder if folder.exists() or can_exchange else folder.with_name(".release.previous")))
            assert seen[-1] in (old, new)

            write(folder, "next", "a.csv")
            assert texts(folder) == {"a.csv": "next", "mine.txt": "mine"}
            assert {path.name for path in folder.parent.iterdir()} <= {"release", ".release.lock"}
            if code != -signal.SIGKILL:
                break
    assert code == 0
    assert seen.count(old) > 5
    assert seen.count(new) > 5


@pytest.mark.parametrize("limit", [10, 20_000, 400_000])
def test_a_full_disk_leaves_the_last_release(tmp_path, limit):
    folder = tmp_path / "release"
    publish(folder)
    before = snapshot(tmp_path)
    # A limit on the size of files stands for a full disk.
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, usual[1]))
    try:
        with pytest.raises(EpimartError, match=r"(?s)could not be written.*is untouched.*free space"):
            publish(folder, f"select md5(range::text) as n from range({limit // 40})")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert snapshot(tmp_path) == before
    assert publish(folder, "from range(3)") == {"numbers": 3}


@pytest.mark.parametrize("writer", ["write_report", "write_workbook"])
def test_a_report_or_workbook_that_fails_holds_back_the_tables(tmp_path, monkeypatch, writer):
    publish(tmp_path / "release")
    before = snapshot(tmp_path)
    monkeypatch.setattr(release, writer, lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        publish(tmp_path / "release", "select 2 as n")
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("read_only", [True, False])
def test_a_reader_of_the_old_release_does_not_block_the_new(tmp_path, read_only):
    database = tmp_path / "release" / "release.duckdb"
    publish(database.parent)
    script = f"import duckdb, sys; c = duckdb.connect(sys.argv[1], read_only={read_only}); print(flush=True); input()"
    script += "; print(c.sql('from numbers').fetchall())"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, database], **pipes) as reader:
        reader.stdout.readline()
        publish(database.parent, "select 2 as n")
        assert query(database, "from numbers") == [(2,)]
        assert reader.communicate("\n")[0] == "[(1,)]\n"


def test_a_table_that_is_no_longer_published_goes_and_the_owners_files_stay(tmp_path):
    folder = tmp_path / "release"
    publish(folder, name="earlier")
    (folder / "charts").mkdir()
    (folder / "charts" / "mine.txt").write_text("mine")
    folder.chmod(0o750)
    publish(folder)
    names = {"charts", "numbers.csv", "release.duckdb", "report.html", "tables.xlsx"}
    assert {path.name for path in folder.glob("[!.]*")} == names
    assert (folder / "charts" / "mine.txt").read_text() == "mine"
    assert folder.stat().st_mode & 0o777 == 0o750


def publish_about(folder, is_synthetic, fingerprint, is_demo):
    with duckdb.connect() as warehouse:
        tables = [
            Table("about", f"(select {is_synthetic} as is_synthetic)", "", {"is_synthetic": ""}),
            Table("input_files", f"(select '{fingerprint}' as fingerprint)", "", {"fingerprint": ""}),
        ]
        release.publish(warehouse, tables, folder, is_demo)


def test_a_demo_keeps_each_release_of_real_data_and_none_of_its_own(tmp_path, monkeypatch):
    folder, said, real = tmp_path / "release", [], []
    monkeypatch.setattr(release, "warn", said.append)
    for fingerprint in ("first", "second"):
        publish_about(folder, False, fingerprint, is_demo=False)
        real.append({path.name: path.read_bytes() for path in folder.iterdir()})
        publish_about(folder, True, "demo", is_demo=True)
        publish_about(folder, False, "written", is_demo=True)
        publish_about(folder, False, "written", is_demo=True)
    kept = sorted(tmp_path.glob("release.kept-*"))
    assert [{path.name: path.read_bytes() for path in place.iterdir()} for place in kept] == real
    assert all(str(place) in message for place, message in zip(kept, said, strict=True))


@pytest.mark.parametrize(("umask", "file", "directory"), [(0o022, 0o644, 0o755), (0o027, 0o640, 0o750)])
def test_the_release_follows_the_users_umask_while_other_files_are_private(tmp_path, umask, file, directory):
    folder, earlier = tmp_path / "new" / "release", os.umask(umask)
    try:
        with private_files():
            publish(folder)
    finally:
        os.umask(earlier)
    assert {path.stat().st_mode & 0o777 for path in folder.iterdir()} == {file}
    assert {path.stat().st_mode & 0o777 for path in (folder, folder.parent)} == {directory}


def test_a_file_of_the_owners_is_never_overwritten(tmp_path):
    (tmp_path / "release").mkdir()
    (tmp_path / "release" / "Numbers.csv").write_text("mine")
    with pytest.raises(EpimartError, match=r"would overwrite Numbers\.csv"):
        publish(tmp_path / "release")
    assert texts(tmp_path / "release") == {"Numbers.csv": "mine"}


@pytest.mark.parametrize(("name", "was_interrupted"), [("tables.xlsx", False), ("Tables.XLSX", True)])
def test_the_owners_workbook_in_an_earlier_release_stays_and_the_rest_is_published(
    tmp_path, monkeypatch, name, was_interrupted
):
    folder, said = tmp_path / "release", []
    monkeypatch.setattr(release, "warn", said.append)
    write(folder, "old", "numbers.csv", "release.duckdb", "report.html")
    (folder / name).write_text("mine")
    if was_interrupted:
        folder.rename(tmp_path / ".release.previous")
    for number in (1, 2):
        publish(folder, f"select {number} as n")
        assert query(folder / "release.duckdb", "from numbers") == [(number,)]
        assert [path.read_text() for path in folder.glob("[Tt]ables.*")] == ["mine"]
    (folder / name).rename(folder / "mine.xlsx")
    publish(folder)
    assert [(folder / file).read_text() for file in ("mine.xlsx", "tables.xlsx")] == ["mine", "workbook"]
    assert ["is a file of your own" in message for message in said] == [True, True]


@pytest.mark.parametrize(
    ("place", "fault"),
    [
        ("work", "holds the working directory"),
        ("private", "holds the warehouse"),
        ("data", "holds the input folder"),
        ("data/in/release", "is in the input folder"),
        ("file", "is a file"),
    ],
)
def test_the_release_needs_a_folder_of_its_own(tmp_path, monkeypatch, place, fault):
    (tmp_path / "work").mkdir()
    (tmp_path / "file").touch()
    monkeypatch.chdir(tmp_path / "work")
    with pytest.raises(EpimartError, match=fault):
        release.check_place(tmp_path / place, [tmp_path / "private/epimart.duckdb"], tmp_path / "data/in")


def test_no_text_becomes_a_formula_and_numbers_stay_numbers(tmp_path):
    written = {
        "=1+1": "'=1+1",
        "+1": "'+1",
        "-1+1": "'-1+1",
        "@SUM(A1)": "'@SUM(A1)",
        "\t =1": "'\t =1",
        "a;=1": "a;'=1",
        'Île, "north"\nside': 'Île, "north"\nside',
        "Trois-Rivières": "Trois-Rivières",
    }
    values = ", ".join(f"($${text}$$, -1.5, null::int)" for text in written)
    publish(tmp_path / "release", f"from (values {values}) as t(name, change, hidden)")
    path = tmp_path / "release" / "numbers.csv"
    assert path.read_bytes().startswith(b"\xef\xbb\xbfname,change,hidden\r\n")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))[1:]
    assert rows == [[text, "-1.5", ""] for text in written.values()]
    assert query(path.with_name("release.duckdb"), "select name from numbers") == [(text,) for text in written]
