"""Runs dbt on a local Spark."""

import json
import subprocess

from harness import BIN, PROJECT, clean_environment
from specifications import SETTINGS


def run(command, folder, **variables):
    # Tables this small spend their time in the JVM's optimizing compiler and in empty partitions.
    java = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC"
    environment = clean_environment(
        SPARK_LOCAL_IP="127.0.0.1", JAVA_TOOL_OPTIONS=java, EPIMART_SPARK_PARTITIONS=2, **variables
    )
    return subprocess.run(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def build_on_spark(folder, input_folder, *options):
    command = [BIN / "dbt", "build", "--target", "spark", "--project-dir", PROJECT, "--profiles-dir", PROJECT]
    command += ["--target-path", folder / "target", "--log-path", folder / "logs"]
    return run([*command, "--vars", json.dumps(SETTINGS), *options], folder, EPIMART_INPUT=input_folder)
