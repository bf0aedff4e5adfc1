"""Output where the console is not UTF-8."""

import subprocess
import sys

import pytest

from harness import clean_environment


@pytest.mark.parametrize(("encoding", "shown"), [("ascii", r"\u0141\xf3d\u017a's"), ("cp437", r"\u0141ód\u017a's")])
def test_a_command_prints_what_the_encoding_lacks(tmp_path, encoding, shown):
    command = [sys.executable, "-m", "epimart", "init", "Łódź’s"]
    done = subprocess.run(command, cwd=tmp_path, env=clean_environment(PYTHONIOENCODING=encoding), capture_output=True)
    assert done.returncode == 0, done.stderr
    assert f"epimart check {shown}" in done.stdout.decode(encoding)


def test_dbts_log_keeps_such_a_message(build, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    (tmp_path / "Łódź.csv").write_text("a,b\n1,2\n")
    refused = build(tmp_path, select="+input_files", check=False)
    assert r"\u0141\xf3d\u017a.csv is not an input table" in refused.log
    assert "UnicodeEncodeError" not in refused.log
