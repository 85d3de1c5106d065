"""Floats as vertices, which are more often coordinates, weights or the values of a filtration."""

from collections.abc import Iterable
from typing import Any


def doubts_about_floats(vertices: Iterable[Any], is_array: bool) -> list[str]:
    """Raises ValueError on a fraction in an array. Elsewhere a vertex may be anything."""
    floats = [vertex for vertex in vertices if isinstance(vertex, float)]
    fraction = next((x for x in floats if not x.is_integer()), None)
    if is_array and fraction is not None:
        raise ValueError(f"the array holds {fraction!r}, which numbers no vertex; it may hold coordinates or weights")
    shown = floats[0] if floats and fraction is None else fraction
    return [f"read the float {shown!r} and its like as vertices, and not as coordinates or weights"] if floats else []
