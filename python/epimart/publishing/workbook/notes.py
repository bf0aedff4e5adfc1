"""The first sheet: what the others hold, and how to read them."""

from calendar import month_name
from collections.abc import Mapping
from textwrap import wrap

from xlsxwriter.worksheet import Worksheet

from epimart.publishing.workbook.cells import HIDDEN, MISSING, UNRELIABLE, Cells
from epimart.report import wording

SYNTHETIC = "Synthetic demo: no real person or place is in these figures. Do not quote them."
TERM_WIDTH, TEXT_WIDTH = 36, 105
LINE_HEIGHT = 15


def interval_level(settings: Mapping[str, str]) -> str:
    return f"{100 * float(settings['confidence_level']):g}%"


def write_notes(
    sheet: Worksheet,
    cells: Cells,
    contents: Mapping[str, str],
    settings: Mapping[str, str],
    standards: list[tuple[str, str]],
    version: str,
    is_synthetic: bool,
) -> None:
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, TERM_WIDTH)
    sheet.set_column(1, 1, TEXT_WIDTH)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "B1:B1000"})
    cells.text(sheet, 0, 0, "Chronic disease surveillance tables", "title")
    source = f"Made by epimart {version} from release.duckdb, which has every year, age group and measure."
    cells.text(sheet, 1, 0, source, "remark")
    if is_synthetic:
        cells.text(sheet, 2, 0, SYNTHETIC, "alert")
    sections = {
        "Sheets": contents or {"None": "This release holds no estimates."},
        "Marks": _marks(settings),
        "Privacy": _policy(settings),
        "Units and terms": _terms(settings, standards),
        "Settings": {name: "not set" if value is None else value for name, value in settings.items()},
    }
    row = 3 + is_synthetic
    for heading, entries in sections.items():
        cells.text(sheet, row, 0, heading, "section")
        sheet.write_blank(row, 1, None, cells.styles["section"])
        for term, text in entries.items():
            row += 1
            sheet.set_row(row, LINE_HEIGHT * max(1, len(wrap(text, TEXT_WIDTH))) + 3)
            if entries is contents:
                sheet.write_url(row, 0, f"internal:'{term}'!A1", cells.styles["link"], term)
            else:
                cells.text(sheet, row, 0, term, "term")
            cells.text(sheet, row, 1, text, "prose")
        row += 2


def _marks(settings: Mapping[str, str]) -> dict[str, str]:
    return {
        HIDDEN: "Withheld to protect privacy. It is not a zero, and need not be small.",
        f"{UNRELIABLE}, in italics with †": (
            f"Not to be quoted alone. It rests on fewer than {settings['unreliable_below']} events or on very few"
            f" people, its standard error is over {float(settings['unreliable_rse_percent']):g}% of it, it is coarsely"
            " rounded, its model did not converge, or its row has a warning."
        ),
        "Rounded to …": "Rounded to that step for privacy. Their ratios and differences are rough too, unmarked.",
        MISSING: "There is no such figure, as when nobody is at risk or the records do not cover it.",
        "Warnings and notes": "The last column says where a row's data are not whole, or why a figure is missing.",
    }


def _policy(settings: Mapping[str, str]) -> dict[str, str]:
    policy, below = settings["release_policy"], int(settings["suppress_below"])
    terms = {"Policy": wording.label(policy)}
    if below > 1:
        terms["Small counts"] = f"Counts from 1 to {below - 1} are hidden, with others that would give them away."
    if rounded := wording.rounded_counts(settings):
        terms["Other counts"] = f"{rounded} Crude rates come from those counts."
    if settings.get("summary_figures") == "precise":
        terms["Summary figures"] = (
            "Age-standardized rates, their ratios, life expectancy, years of life lost and direct estimates come from"
            " exact counts. They are rounded for privacy, by a quarter of their standard error at most."
        )
    return terms


def _terms(settings: Mapping[str, str], standards: list[tuple[str, str]]) -> dict[str, str]:
    terms = {
        "Prevalence": "The share of people who have a condition, in percent.",
        "Incidence": "New cases in a year, per 1,000 people who did not have the condition.",
        "Crude and age-standardized": (
            "A crude rate is the burden as it is. Compare years and places by the age-standardized rate, which a fixed"
            " mix of ages would have."
            + "".join(f" For {method}, that mix is {wording.label(name)}." for method, name in standards)
        ),
        "Limits": f"The ends of a {interval_level(settings)} interval, in the unit of the figure before them.",
        "Rows overlap": "Totals stand among their parts, so filter the rows rather than add them up.",
    }
    if "health records" in dict(standards):
        terms |= {
            "With it, without it": "People with and without the row's condition, at the end of the year.",
            "Rate ratio": "The rate with the condition over the rate without it. 2 means twice as high.",
            "Years of life lost": "The years left without the condition, less the years left with it.",
            "Observed over expected": (
                "A subgroup's cases over those it would have at its jurisdiction's rates by sex and age. It is called"
                " high or low only beyond what chance would give among that many subgroups."
            ),
            "Slope and relative index": (
                "The fitted rate at the best-off end less, or over, that at the most disadvantaged. A burden on the"
                " disadvantaged gives a slope below 0 and a ratio below 1."
            ),
            "Jurisdictions summed": "A total covers the jurisdictions that supply its measure in that year.",
        }
        if (month := int(settings["year_start_month"])) > 1:
            terms["Year"] = f"In health records, a year starts on 1 {month_name[month]}."
    return terms
