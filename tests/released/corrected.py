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
    # The sums are now adaptive, to 1%. The second inspection was within 2e-5 of the limit, and is
    # a flight earlier, which lowers the risk before it by 1.2%.
    ("risk.md", ".*(schedule|curve).*", 0.02),
]
