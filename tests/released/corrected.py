"""Results that differ from a release's because they were corrected.

Each line has a pattern for the whole name of a program (or "pickled" and a class), a pattern for
the statement and the place within its value, and the relative change allowed, which is infinite
where the values cannot be compared. Its comment gives the reason. The corrected value is tested against
something independent, where its subject is tested.
"""

CORRECTED = [
    # Single cracks
    # Rows of holes
    # Durability, fatigue and repairs
    # Reliability
    # Risk and detection
]
