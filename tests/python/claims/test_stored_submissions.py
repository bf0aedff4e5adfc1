"""fixtures/format_1.parquet is a synthetic site's export, as release 9be3045 wrote it. Never write it again."""

import shutil
from pathlib import Path

FORMAT_1 = Path(__file__).parent / "fixtures" / "format_1.parquet"


def test_a_format_1_export_gives_the_rates_that_its_site_had(build, tmp_path):
    (tmp_path / "submissions").mkdir()
    shutil.copy(FORMAT_1, tmp_path / "submissions")
    built = build(tmp_path, select="+claims_rates +data_quality")
    assert built.rows(
        "select condition, year, numerator, denominator from marts.claims_rates where jurisdiction = 'alder' "
        "and measure = 'prevalence' and sex = 'all' and age_group = '20+' and year in (1998, 2005) order by all"
    ) == [
        ("diabetes", 1998, 30, 538),
        ("diabetes", 2005, 47, 586),
        ("ischemic_heart_disease", 1998, 40, 538),
        ("ischemic_heart_disease", 2005, 56, 586),
    ]
    assert built.rows("from marts.data_quality where action = 'set aside'") == []
