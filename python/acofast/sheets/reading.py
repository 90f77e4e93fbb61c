"""What every step of one reading shares."""

from dataclasses import dataclass, field

from acofast.files.faults import Faults
from acofast.sheets.options import Options


@dataclass
class Reading:
    """Faults are gathered so that one message can list them all.

    `topics` are those of the doubts that came up, which `inspect --save` stores as settled.
    """

    options: Options
    faults: Faults = field(default_factory=Faults)
    notes: list[str] = field(default_factory=list)
    topics: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def warn(self, text: str) -> None:
        self.notes.append(f"Warning: {text}")

    def doubt(self, topic: str, text: str) -> None:
        """Warn of how something was understood, unless the planner has settled that `topic`."""
        self.topics.append(topic)
        if topic not in (self.options.settled or {}).get("warnings", ()):
            self.warn(text)

    def refuse(self, text: str) -> None:
        self.faults.add_general(text)
