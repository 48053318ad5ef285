"""The reliability package."""

__all__: list[str] = []
