"""Tables from files as people save them."""

from striation.io._readers import (
    read_beta_table,
    read_curves,
    read_detection,
    read_fractography,
    read_history,
    read_rate_table,
    read_spectrum,
    read_zones,
)
from striation.io._table import read_table

__all__ = [
    "read_beta_table",
    "read_curves",
    "read_detection",
    "read_fractography",
    "read_history",
    "read_rate_table",
    "read_spectrum",
    "read_table",
    "read_zones",
]
