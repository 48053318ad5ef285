"""The loads package."""

__all__: list[str] = []
