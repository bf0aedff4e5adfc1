"""Runs the tutorial's commands in one shell. In what the page shows, `...` stands for any text."""

import os
import re
import subprocess

import pytest

from harness import BIN, PROJECT, clean_environment

pytestmark = pytest.mark.slow

PAGE = (PROJECT / "docs" / "tutorial.md").read_text(encoding="utf-8")
STEPS = re.findall(r"```sh\n(.+?)```(?:\n\n```text\n(.+?)```)?", PAGE, re.DOTALL)


def test_the_commands_print_what_the_page_shows(tmp_path):
    assert sum(1 + bool(shown) for _, shown in STEPS) == PAGE.count("```") / 2
    script = "".join(f"{commands}printf '\\0'\n" for commands, _ in STEPS)
    environment = clean_environment(PATH=f"{BIN}{os.pathsep}{os.environ['PATH']}", DBT_USE_COLORS="false")
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr

    for (commands, shown), printed in zip(STEPS, done.stdout.split("\0")[:-1], strict=True):
        pattern = ".*".join(re.escape(part.strip()) for part in shown.split("..."))
        assert re.fullmatch(pattern, printed.strip(), re.DOTALL), f"{commands}\nprinted:\n{printed}"
