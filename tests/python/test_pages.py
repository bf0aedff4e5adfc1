"""Holds the manual's links, queries and Python names to the project."""

import inspect
import pkgutil
import re
import runpy

import pytest

from harness import PROJECT

DOCS = PROJECT / "docs"
PAGES = [PROJECT / "README.md", *sorted(DOCS.glob("*.md")), PROJECT / "tests" / "spec" / "README.md"]
METHODS = ["claims", "life-tables", "forecasts", "validation", "risk-groups", "small-areas"]
METHODS += ["trends", "inequality", "health-expectancy"]


def text(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.+)", text(page), re.MULTILINE)
    return {re.sub(r"\]\(.*?\)|[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text(page)):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, link))
    assert broken == []


def test_the_readme_lists_every_page():
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in text(PAGES[0])] == []


@pytest.mark.parametrize("name", METHODS)
def test_a_methods_page_opens_with_a_query_that_the_demo_answers(demo, name):
    opening = text(DOCS / f"{name}.md").split("\n## ")[0]
    (query,) = re.findall(r"```sql\n(.+?)```", opening, re.DOTALL)
    assert demo.rows(query)


def test_each_public_name_has_the_parameters_listed():
    page = text(DOCS / "python.md")
    rows = re.findall(r"^\| `([\w.]+)` \| (?:`(\(.*\))` )?\|", page, re.MULTILINE)
    assert len(rows) == page.count("\n| `") > 0
    for name, call in rows:
        found = pkgutil.resolve_name(name)
        assert not call or f"({', '.join(inspect.signature(found).parameters)})" == call, name


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.findall(r"```python\n(.+?)```", text(DOCS / "python.md"), re.DOTALL)[0], names)
    assert [*names["lower"], *names["upper"]] == pytest.approx([4.80, 18.39], abs=0.005)
    assert list(tmp_path.glob("small_demo/registry/*.csv"))


def test_the_architecture_draws_the_layers_that_are_tested():
    layers = runpy.run_path(PROJECT / "tests" / "python" / "test_layers.py")
    for folder, name in [("models", "MODELS"), ("python/epimart", "PYTHON")]:
        (tree,) = re.findall(rf"### `{folder}/`\n\n```\n(.+?)```", text(DOCS / "architecture.md"), re.DOTALL)
        assert [line.split("   ")[0].split() for line in tree.splitlines()] == layers[name]


def test_the_pages_name_only_models_that_exist():
    models = {path.stem for path in (PROJECT / "models").rglob("*")}
    named = {name for page in PAGES for name in re.findall(r"[`.]((?:int|stg|released)_\w+)`", text(page))}
    assert named and named - models == set()
