"""The eifs package."""

__all__: list[str] = []
