"""Offers the efforts whose methods can solve what is open, and says why any other cannot."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox

from solver.solving import features_refused_by

from ..document import Workspace
from .efforts import EFFORTS, TIP

_USUAL = "normal"


class EffortBox(QComboBox):
    """The Effort box. An effort that cannot be used is greyed out, with the reason beside it."""

    withdrawn = Signal(str)  # why the effort that was chosen has been replaced

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._model = workspace, QStandardItemModel(self)
        self._features: list[str] = []
        self.setModel(self._model)
        for key, effort in EFFORTS.items():
            self.addItem(effort.label, key)
        self.setCurrentIndex(self.findData(_USUAL))
        self.setAccessibleName("Effort")
        self.setToolTip(TIP)
        self.setFixedWidth(self.sizeHint().width())
        document = workspace.document
        for signal in (document.changed, document.replaced, workspace.result_changed):
            signal.connect(self._refresh)

    def _features_in_use(self) -> list[str]:
        """List the features of the document, and of any baseline and options solved with it."""
        workspace, document = self._workspace, self._workspace.document
        others = [each.scenario for each in workspace.options.kept]
        others += [workspace.baseline.scenario] if workspace.baseline else []
        in_use = {
            "periods": any(each.periods for each in (document.settings, *others)),
            "carpools": document.carpool_keys or any(each.has_carpools for each in others),
        }
        return [name for name, is_used in in_use.items() if is_used]

    def _refresh(self, *_: object) -> None:
        if (features := self._features_in_use()) == self._features:
            return
        self._features, reasons = features, []
        for row, effort in enumerate(EFFORTS.values()):
            refused, item = features_refused_by(effort.method, features), self._model.item(row)
            names = " or ".join(refused)
            reason = f"“{effort.label}” is not offered, as its method cannot honour {names}."
            item.setEnabled(not refused)
            item.setText(f"{effort.label} (not with {names})" if refused else effort.label)
            item.setData(reason if refused else None, Qt.ItemDataRole.ToolTipRole)
            reasons += [reason] * bool(refused)
            if refused and row == self.currentIndex() != self.findData(_USUAL):
                self.setCurrentIndex(self.findData(_USUAL))
                self.withdrawn.emit(f"{reason} The effort is now {EFFORTS[_USUAL].label}.")
        self.setToolTip("\n".join([TIP, *reasons]))
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 16)
