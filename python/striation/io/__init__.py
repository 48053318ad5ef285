"""The io package."""

__all__: list[str] = []
