"""What every step of one reading shares."""

from dataclasses import dataclass, field

from acofast.files.faults import Faults
from acofast.sheets.options import Options


@dataclass
class Reading:
    """Faults are gathered so that one message can list them all."""

    options: Options
    faults: Faults = field(default_factory=Faults)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def warn(self, text: str) -> None:
        self.notes.append(f"Warning: {text}")

    def refuse(self, text: str) -> None:
        self.faults.add_general(text)
