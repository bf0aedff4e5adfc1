"""Synthetic inputs for all three methods. No real person is in them."""

from pathlib import Path

from epimart.demo.claims import BREAKDOWNS, write_claims_demo
from epimart.demo.regions import write_regions_demo
from epimart.demo.risk_groups import write_risk_group_demo
from epimart.demo.settings import DemoSettings
from epimart.demo.small_area import write_small_area_demo
from epimart.settings import FILE, catalog

NOTE = """\
Everything in this folder is SYNTHETIC. `epimart demo` simulated it from invented rates, for places that do not exist.
No real person is in it, and no figure made from it describes a real population.
The folder truth/ holds what happened in the simulation. It is not an input.
"""
SETTINGS = """\
# This policy brings summary_figures: precise with it. docs/disclosure.md says how to choose.
release_policy: {}
breakdowns: [{}]
# So few people have too few stays to break down.
subgroup_service_use: false
"""


def write_demo(folder: Path, settings: DemoSettings | None = None, claims_only: bool = False) -> None:
    settings = settings or DemoSettings()
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "README.md").write_text(NOTE, encoding="utf-8")
    chosen = SETTINGS.format(catalog()["release_policy"].advised, ", ".join(BREAKDOWNS))
    (folder / FILE).write_text(chosen, encoding="utf-8")
    write_claims_demo(folder, settings, with_subgroups=True)
    if claims_only:
        return
    write_small_area_demo(folder, settings.seed)
    write_risk_group_demo(folder, settings.seed)
    write_regions_demo(folder, settings.seed)
