"""Service records: difficulty reports, joined to utilisation and counted."""

from striation.records._evidence import to_findings
from striation.records._findings import criticality, cumulative_findings, merge_reports
from striation.records._utilisation import join_utilisation

__all__ = ["criticality", "cumulative_findings", "join_utilisation", "merge_reports", "to_findings"]
