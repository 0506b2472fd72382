"""The `paper-ip` method: the paper's integer programme, on CP-SAT (docs/exact.md)."""

from .router import PaperIpRouter

__all__ = ["PaperIpRouter"]
