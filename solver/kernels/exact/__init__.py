"""The kernels of the `exact` method (docs/exact.md)."""
