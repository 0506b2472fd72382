"""The solving methods, each as a `Router`."""

from .control import Control
from .driving import Driven
from .earlier_plan import stop_orders
from .instance import Instance
from .router import Router, Routes, is_better

__all__ = [
    "Control",
    "Driven",
    "Instance",
    "Router",
    "Routes",
    "is_better",
    "new_router",
    "stop_orders",
]


def new_router(method: str, instance: Instance, control: Control) -> Router:
    """Each method's kernels are imported, and so compiled, only when it is used."""
    if method == "search":
        from .search import SearchRouter

        return SearchRouter(instance, control)
    if method == "exact":
        from .exact import ExactRouter

        return ExactRouter(instance, control)
    if method == "paper-ip":
        from .paper_ip import PaperIpRouter

        return PaperIpRouter(instance, control)
    from .insertion import insertion
    from .paper_router import PaperRouter
    from .tabu import tabu

    return PaperRouter({"insertion": insertion, "tabu": tabu}[method], instance, control)
