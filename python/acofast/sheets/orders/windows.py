"""The orders' windows, from pairs of columns and from cells that list them."""

import numpy as np

from acofast.model.clock import Clock
from acofast.model.instance import Floats
from acofast.model.windows import Windows
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.times.periods import Period, in_one_column


class OrderWindows:
    """Service may start in any of a row's windows. Beside a `window`, ready and due bound them.

    So do the day's opening hours.
    """

    def __init__(self, sheet: Sheet) -> None:
        layout, self._sheet = sheet.layout, sheet
        numbers = sorted({"", *(column.meaning.of for column in layout.all("ready", "due"))})
        pairs = [
            Period.of_columns(sheet, layout.find("ready", number), layout.find("due", number))
            for number in numbers
        ]
        listed = [p for column in layout.all("windows") for p in in_one_column(sheet, column)]
        self._hours = [p for c in layout.all("opening_hours") for p in in_one_column(sheet, c)]
        self.periods = pairs + listed + self._hours
        self._bound = pairs[0] if listed and layout.find("windows") else None

    def settle(self, clock: Clock) -> tuple[Floats, Floats, list[Windows] | None]:
        """Each row's ready and due, and all windows if any row has several."""
        for period in self.periods:
            period.vet(("ready", "due"), clock)
        choices = [period for period in self.periods if period not in (self._bound, *self._hours)]
        opens = np.array([period.opens.values for period in choices])
        closes = np.array([period.closes.values for period in choices])
        stated = np.isfinite(opens) | np.isfinite(closes)
        counts = stated.sum(axis=0)
        ready = np.where(stated | (counts == 0), opens, np.inf).min(axis=0)
        due = np.where(stated | (counts == 0), closes, -np.inf).max(axis=0)
        if self._bound:
            was_sound = ready <= due
            ready = np.maximum(ready, self._bound.opens.values)
            due = np.minimum(due, self._bound.closes.values)
            problem = "lies outside ready and due. Give the window in one way."
            self._sheet.refuse(choices[0].opens.column, was_sound & (due < ready), problem)
        if counts.max() < 2 and not self._hours:
            return ready, due, None
        several: list[Windows] = [()] * len(ready)
        for row in np.flatnonzero(counts > 1):
            used = stated[:, row]
            several[row] = tuple(zip(opens[used, row], closes[used, row], strict=True))
        if self._hours:
            self._keep_to_hours(ready, due, several)
        return ready, due, several if any(several) else None

    def _keep_to_hours(self, ready: Floats, due: Floats, several: list[Windows]) -> None:
        """Cut each row's windows down to its opening hours."""
        edges = [zip(*(edge.values.tolist() for edge in p), strict=True) for p in self._hours]
        for row, spans in enumerate(zip(*edges, strict=True)):
            hours = [span for span in spans if span != (-np.inf, np.inf) and span[0] <= span[1]]
            cut = sorted(
                (max(opens, start, ready[row]), min(closes, end, due[row]))
                for opens, closes in hours
                for start, end in several[row] or [(ready[row], due[row])]
            )
            if cut := [(opens, closes) for opens, closes in cut if opens <= closes]:
                ready[row], due[row] = cut[0][0], max(closes for _, closes in cut)
                several[row] = tuple(cut) if cut[1:] else ()
            elif hours and ready[row] <= due[row]:
                problem = "the order's window lies outside these hours. Correct one of them."
                self._sheet.fault(row, self._hours[0].opens.column, problem)
