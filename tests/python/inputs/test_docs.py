import re

from epimart.reader.base.specs import table_specs
from harness import PROJECT
from input_reading import column, read, write_files

PAGE = (PROJECT / "docs" / "inputs.md").read_text(encoding="utf-8")


def test_the_page_lists_every_table_and_column():
    for name, spec in table_specs().items():
        (listed,) = re.findall(rf"^\| `{name}` \| [^|]+ \| (.+) \|$", PAGE, re.MULTILINE)
        names = [column.name + " …" * column.numbered for column in spec.columns]
        expected = [name if column.required else f"*{name}*" for name, column in zip(names, spec.columns, strict=True)]
        assert name == "submissions" or listed.startswith(", ".join(expected))


def test_the_pages_column_map_works(tmp_path):
    files = {
        "physician_claims.csv": None,
        "column_map.csv": re.findall(r"```csv\n(.+?)```", PAGE, re.DOTALL)[0],
        "billing_1999.csv": "PHN,SERVDT,DX1,DX2,SPECIALTY\n01,02/03/1999,250,401,00\n",
        "billing_2000.csv": "PHN,service_date,DX1,SPECIALTY\n02,2000-01-01,428,15\n",
    }
    values = "[person_id, service_date::text, diagnosis_1, diagnosis_2, provider_type]"
    assert column(read(write_files(tmp_path / "input", files)), "physician_claims", values) == [
        ["01", "1999-02-03", "250", "401", "gp"],
        ["02", "2000-01-01", "428", None, "specialist"],
    ]
