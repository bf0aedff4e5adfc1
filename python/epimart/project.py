"""Where the dbt project's files are."""

from pathlib import Path


def project_directory() -> Path:
    """The checkout when the package runs from one, and otherwise the copy that the wheel carries."""
    package = Path(__file__).resolve().parent
    checkout = package.parent.parent
    return checkout if package.parent.name == "python" and (checkout / "dbt_project.yml").exists() else package / "dbt"
