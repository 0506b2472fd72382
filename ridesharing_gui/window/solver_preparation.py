"""Has the solver's kernels compiled while the planner looks around."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer

from solver import Scenario
from solver.solving import Compilation, parts_for

_POLL_MILLISECONDS = 1000


class SolverPreparation(QObject):
    """Compiles what is needed now on every core, and then the rest when the processor is idle."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._needed: list[Compilation] = []
        self._rest = Compilation(())
        self._watch = QTimer(self, interval=_POLL_MILLISECONDS)
        self._watch.timeout.connect(self._start_the_rest)
        self._works_ahead = False

    def work_ahead(self, method: str, scenario: Scenario) -> None:
        """Start on what this scenario needs, and go on to what any other may."""
        self._works_ahead = True
        self._watch.start()
        self.need(method, [scenario])

    def need(self, method: str, scenarios: Sequence[Scenario]) -> list[Compilation]:
        """Start on what these scenarios lack, and return the compilations to wait for."""
        parts = [part for scenario in scenarios for part in parts_for(method, scenario)]
        self._needed = [each for each in self._needed if each.is_running]
        begun = {part for each in self._needed for part in each.parts}
        if (more := Compilation(part for part in parts if part not in begun)).parts:
            self._needed.append(more)
            self._rest.kill()
            if self._works_ahead:
                self._watch.start()
        return [each for each in self._needed if not each.parts.isdisjoint(parts)]

    def shut_down(self) -> None:
        self._watch.stop()
        for compilation in (*self._needed, self._rest):
            compilation.kill()

    def _start_the_rest(self) -> None:
        if not any(each.is_running for each in (*self._needed, self._rest)):
            self._watch.stop()
            self._rest = Compilation.of_the_rest()
