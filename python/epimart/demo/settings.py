"""What can be chosen about the demo."""

from dataclasses import dataclass

from epimart.errors import EpimartError

FORMATS = ("parquet", "csv")


@dataclass(frozen=True)
class DemoSettings:
    """The defaults give the demo that a bare `dbt build` runs."""

    people: int = 40_000
    claims_per_person: int = 20
    seed: int = 2009
    file_format: str = "parquet"
    exceptions: bool = True
    regions: int = 18

    def __post_init__(self) -> None:
        for name, value, low, high in [
            ("number of people", self.people, 100, 100_000_000),
            # Care for the simulated conditions and pregnancies takes about 8 claims a person.
            ("number of claims per person", self.claims_per_person, 10, 1_000),
            ("number of regions", self.regions, 6, 999),
            ("seed", self.seed, 0, 2**31 - 1),
        ]:
            if not low <= value <= high:
                raise EpimartError(f"The demo's {name} cannot be {value:,}. It must be from {low:,} to {high:,}.")
        if self.file_format not in FORMATS:
            raise EpimartError(f"The demo's format cannot be '{self.file_format}'. It must be {' or '.join(FORMATS)}.")
