"""The kernels of the `search` method (docs/search.md)."""
