"""The fatigue package."""

__all__: list[str] = []
