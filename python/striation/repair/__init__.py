"""Repairs: fastener loads in joints and doublers, and their lives.

The functions of `records` can be imported from here too.
"""

from striation.records import criticality, cumulative_findings, join_utilisation, merge_reports
from striation.repair._compare import compare
from striation.repair._fasteners import Huth, flexibility
from striation.repair._loads import FastenerLoads
from striation.repair._plan import RepairLoads
from striation.repair._repair import Repair
from striation.repair._sheets import Cutout, Sheet, fastener_grid
from striation.repair._strip import doubler_strip, lap_joint
from striation.repair._strip_loads import StripLoads

__all__ = [
    "Cutout",
    "FastenerLoads",
    "Huth",
    "Repair",
    "RepairLoads",
    "Sheet",
    "StripLoads",
    "compare",
    "criticality",
    "cumulative_findings",
    "doubler_strip",
    "fastener_grid",
    "flexibility",
    "join_utilisation",
    "lap_joint",
    "merge_reports",
]
