"""The msd package."""

__all__: list[str] = []
