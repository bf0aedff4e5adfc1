"""Times a cold `dbt build` of the demo: no parsed project, no compiled sampler and no warehouse. Then a second.

python benchmarks/demo_build.py               # the wall time, as a user waits for it
python benchmarks/demo_build.py --threads 1   # also the CPU time of each part and of the dearest nodes
"""

import argparse
import os
import tempfile
import time
from collections import Counter
from typing import Any

from claims import BIN, measure
from epimart.project import project_directory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--threads", type=int, help="of dbt (default: the profile's)")
    threads = parser.parse_args().threads
    started = time.perf_counter()
    nodes: Counter[str] = Counter()
    parts: Counter[str] = Counter()

    def charge(part: str) -> float:
        """Gives the part all CPU time since the last call."""
        seconds = time.process_time() - parts.total()
        parts[part] += seconds
        return seconds

    def note(event: Any) -> None:
        if event.info.name == "ConcurrencyLine":
            charge("parsing")
        elif event.info.name == "NodeFinished":
            node = event.data.node_info
            is_model = node.resource_type == "model"
            part = "/".join(node.node_path.split("/")[:-1][:2]) if is_model else node.resource_type
            nodes[node.node_name] = charge(part if threads == 1 else "nodes")

    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("EPIMART_INPUT", None)
        os.environ["EPIMART_WAREHOUSE"] = f"{folder}/epimart.duckdb"
        os.environ["EPIMART_RELEASE"] = f"{folder}/release"
        os.environ["NUMBA_CACHE_DIR"] = f"{folder}/numba"
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager
        from dbt.cli.main import dbtRunner

        charge("importing dbt")
        project = project_directory()
        words = ["build", "--quiet", f"--project-dir={project}", f"--profiles-dir={project}"]
        words += [f"--target-path={folder}/target", f"--log-path={folder}/logs"]
        if not dbtRunner(callbacks=[note]).invoke(words + [f"--threads={threads}"] * bool(threads)).success:
            raise SystemExit("The build failed.")
        charge("ending")
        print(f"{time.perf_counter() - started:.1f} s of wall time, {parts.total():.1f} s of CPU, {len(nodes)} nodes")
        if threads != 1:
            DuckDBConnectionManager.close_all_connections()
            measure("The second time", [BIN / "dbt", *words])
    for table in [parts.most_common(), nodes.most_common(25) if threads == 1 else []]:
        print("", *(f"{seconds:6.1f} s  {name}" for name, seconds in table), sep="\n")


if __name__ == "__main__":
    main()
