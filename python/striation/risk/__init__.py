"""The risk package."""

__all__: list[str] = []
