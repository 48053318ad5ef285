from striation._checks import Array

__all__ = ["power_sum_root"]

def power_sum_root(
    first_offset: Array, first_power: Array, second_offset: Array, second_power: Array
) -> Array:
    """The u at which two terms exp(offset + power u) add up to 1, for flat arrays of one length."""
