"""What has to be protected."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Policy:
    """The fields are columns of `disclosure_settings`."""

    suppress_below: int = 6
    protect_across_conditions: bool = True
    protect_small_groups: bool = True
