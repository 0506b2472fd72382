"""The `exact` method as an `Optimiser`: a short search, and then branch and price."""

from ...model.effort import TOO_LARGE, usual_seconds
from ..core.control import SolveControl
from ..core.optimiser import Proof
from ..core.solution import StopOrders
from ..search.instance import SearchInstance
from ..search.kernels.arrays import ProblemData
from ..search.optimiser import SearchOptimiser
from .kernels.bitset import MOST_MEMBERS
from .pricing import exhaustive
from .simple_bound import simple_bound
from .tree import BranchAndPrice

_SEARCH_SHARE = 0.15  # of the time that is left


class ExactOptimiser(SearchOptimiser):
    """Proves a plan optimal where it can, and otherwise gives the search's with a bound."""

    _proven: StopOrders | None = None

    def search(self, control: SolveControl, start: StopOrders | None) -> StopOrders:
        problem, instance = self.problem, self._instance
        if self._proven is not None:
            return self._proven
        if not instance.drivers:
            self.proof = Proof("optimal")
            return []
        if problem is None or not self._is_provable(problem):
            control.notice = TOO_LARGE if problem else ""
            self.proof = Proof(bound=simple_bound(instance, control))
            if problem is None or not problem.requests:
                return instance.empty_orders()
            return self._anneal(problem, control, start, usual_seconds(problem.requests))
        if not problem.requests:
            self.proof = Proof("optimal")
            return instance.empty_orders()

        floor = max(simple_bound(instance, control), self.proof.bound or 0)
        seconds = min(_SEARCH_SHARE * control.seconds_left, problem.requests / 20)
        tree = BranchAndPrice(
            problem, control, self._anneal(problem, control, start, seconds), floor
        )
        tree.run()
        self.proof = Proof("optimal" if tree.is_closed else "feasible", tree.bound)
        self._proven = tree.best if tree.is_closed else None
        return tree.best

    @staticmethod
    def _is_provable(problem: SearchInstance) -> bool:
        return problem.is_whole and problem.requests <= MOST_MEMBERS

    def _final_data(self, problem: SearchInstance) -> ProblemData:
        whole = self._is_provable(problem)
        return exhaustive(problem.data) if whole else super()._final_data(problem)
