"""What the tests of installing and of faults share. All data are synthetic."""

import hashlib
import shutil
import subprocess
import sys
from datetime import date

import duckdb
import yaml

from harness import PROJECT, Build, clean_environment

SETTINGS = {"conditions": ["diabetes"], "first_year": 2010, "last_year": 2014, "run_in_years": 1}
DAY_OF_CASE = date(2012, 9, 1)


def write_extract(folder, cases):
    """Four insured people, of whom those named have two claims for diabetes."""
    folder.mkdir(exist_ok=True)
    people = [f"{person},F,1950-01-01,2005-01-01" for person in "abcd"]
    claims = [f"{person},{day},250" for person in cases for day in ("2012-06-01", DAY_OF_CASE)]
    tables = {
        "registry": ["person_id,sex,birth_date,coverage_start", *people],
        "physician_claims": ["person_id,service_date,diagnosis_1", *claims],
        "hospital_stays": ["person_id,admission_date,diagnosis_1", "d,2011-05-01,J44"],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return folder


def run(command, folder, **variables):
    folder.mkdir(exist_ok=True)
    environment = clean_environment(DBT_USE_COLORS="false", **variables)
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    return Build(folder, done.returncode, done.stdout + done.stderr)


def snapshot(folder):
    """Every file and folder but Python's own compiled modules."""
    return {
        path.relative_to(folder).as_posix(): path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest()
        for path in folder.rglob("*")
        if path.name != "__pycache__" and path.suffix != ".pyc"
    }


def copy_of(built, folder):
    """A folder with the build's warehouse and release."""
    folder.mkdir(exist_ok=True)
    shutil.copy(built.warehouse, folder)
    shutil.copytree(built.release, folder / "release")
    return folder


def host_project(folder, package):
    """A copy of integration_tests that takes epimart from `package`, an entry of packages.yml."""
    leftovers = shutil.ignore_patterns("dbt_packages", "target", "logs", "*release*", "*.duckdb*", "package-lock.yml")
    shutil.copytree(PROJECT / "integration_tests", folder, ignore=leftovers)
    (folder / "packages.yml").write_text(yaml.dump({"packages": [package]}))
    return folder


def query(database, sql):
    with duckdb.connect(database, read_only=True) as connection:
        return connection.execute(sql).fetchall()


def rebuild_release(build, folder, settings):
    """Makes the released tables of the warehouse in `folder` again, as an input with these settings would."""
    with duckdb.connect(folder / "epimart.duckdb") as connection:
        connection.execute("update epimart_inputs.last_build set input_kind = null")
    (folder / "settings_only").mkdir(exist_ok=True)
    return build(folder / "settings_only", select="disclosure_settings+", variables=settings, folder=folder)


def publish_again(built, folder, *options):
    """Runs `epimart publish` on a copy of the build from which no input can be read."""
    copy_of(built, folder)
    (folder / "target").mkdir()
    shutil.copy(built.folder / "target" / "partial_parse.msgpack", folder / "target")
    with duckdb.connect(folder / "epimart.duckdb") as connection:
        views = "select view_name from duckdb_views() where schema_name = 'epimart_inputs'"
        for (view,) in connection.sql(views).fetchall():
            connection.execute(f"drop view epimart_inputs.{view}")
    return run([sys.executable, "-m", "epimart", "publish", *options], folder).checked()
