"""The `search` method: ruin and recreate, with a choice of paths (docs/search.md)."""

from .router import SearchRouter

__all__ = ["SearchRouter"]
