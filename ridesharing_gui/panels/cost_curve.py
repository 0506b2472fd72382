"""The best cost against time, drawn as a search runs."""

from ..theme import current_theme
from .chart import Chart, ChartView

_WORST_SHOWN = 1.5  # times the latest cost; early plans with taxis would flatten the rest


class CostCurve(ChartView):
    def __init__(self) -> None:
        super().__init__("Progress")
        self.points: list[tuple[float, float]] = []

    def restart(self) -> None:
        self.points = []
        self.redraw()

    def add(self, seconds: float, cost: float) -> None:
        if len(self.points) > 1 and self.points[-2][1] == self.points[-1][1] == cost:
            self.points.pop()
        self.points.append((seconds, cost))
        self.redraw()

    def redraw(self) -> None:
        if self.isVisible():
            shown = [p for p in self.points if p[1] <= _WORST_SHOWN * self.points[-1][1]]
            label = "Seconds" if shown else "Seconds. Solve draws the best cost here as it goes."
            self.show_chart(current_theme(), Chart(label, "Best cost", shown))

    def showEvent(self, event: object) -> None:
        super().showEvent(event)
        self.redraw()
