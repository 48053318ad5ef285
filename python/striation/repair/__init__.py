"""The repair package."""

__all__: list[str] = []
