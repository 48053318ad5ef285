from striation._checks import Array

__all__ = ["evaluate", "normal_ln_cdf", "proportion_interval", "quantile_ranks", "standard_normals"]

def evaluate(distribution: tuple[str, tuple[float, ...]], function: str, values: Array) -> Array:
    """Apply pdf, cdf, sf, ppf, isf or at_score of a (family, parameters) pair to a flat array."""

def normal_ln_cdf(z: Array) -> Array:
    """The logarithm of the standard normal CDF of a flat array."""

def standard_normals(seed: int, purpose: int, first: int, trials: int, width: int) -> Array:
    """`width` numbers from the stream of each trial from `first` on, as a flat array."""

def proportion_interval(events: int, trials: int, confidence: float) -> tuple[float, float]:
    """Clopper and Pearson's two-sided interval."""

def quantile_ranks(p: float, trials: int, confidence: float) -> tuple[int, int]:
    """Ranks, from 1, that enclose a quantile. 0 or `trials + 1` means no bound."""
