"""Lints the report's scripts with Deno. They share one scope, so they are joined as the page joins them."""

import json
import os
import subprocess
import sys
from pathlib import Path

from deno import find_deno_bin

from epimart.report import page

FOLDER = Path(page.__file__).parent / "scripts"
# What the page has and Deno does not.
BROWSER_GLOBALS = ["document", "getComputedStyle", "innerHeight", "vegaEmbed"]
# Beyond the recommended ones. Not eqeqeq, since `== null` is how the scripts test for a missing value.
RULES = ["no-undef", "no-eval", "no-self-compare", "no-sparse-arrays", "no-throw-literal"]


def problems():
    lines = [(__file__, f"import {{ {', '.join(BROWSER_GLOBALS)} }} from './browser.js';")]
    for name in page.SCRIPTS:
        script = FOLDER / f"{name}.js"
        numbered = enumerate(script.read_text(encoding="utf-8").splitlines(), start=1)
        lines += [(f"{os.path.relpath(script)}:{number}", line) for number, line in numbered]
    linted = subprocess.run(
        [find_deno_bin(), "lint", "--no-config", "--json", "--ext=js", f"--rules-include={','.join(RULES)}", "-"],
        input="\n".join(line for _, line in lines),
        stdout=subprocess.PIPE,
        encoding="utf-8",
        env=os.environ | {"DENO_NO_UPDATE_CHECK": "1"},
    )
    report = json.loads(linted.stdout)
    for found in report["diagnostics"]:
        place, _ = lines[found["range"]["start"]["line"] - 1]
        yield f"{place}: {found['message']} ({found['code']})"
    for error in report["errors"]:
        yield error["message"]
    for script in FOLDER.glob("*.js"):
        if script.stem not in page.SCRIPTS:
            yield f"{os.path.relpath(script)} is not in SCRIPTS, so the page lacks it"


if __name__ == "__main__":
    sys.exit("\n".join(problems()) or 0)
