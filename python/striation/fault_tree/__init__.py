"""Fault trees: the exact probability of a system's failure, its cut sets, and what matters most."""

from striation.fault_tree._gates import And, AtLeast, Gate, Inhibit, Or, PriorityAnd
from striation.fault_tree._tree import FaultTree

__all__ = ["And", "AtLeast", "FaultTree", "Gate", "Inhibit", "Or", "PriorityAnd"]
