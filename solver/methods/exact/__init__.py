"""The `exact` method: branch and price, from the search's plan (docs/exact.md)."""

from .router import ExactRouter

__all__ = ["ExactRouter"]
