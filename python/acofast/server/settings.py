"""What the service's operator decides."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Limits:
    """`values` counts a body's lists and objects, which take far more memory than their text."""

    body_bytes: int
    tasks: int
    vehicles: int
    seconds: float
    nesting: int = 32
    values: int = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`base` is the path of the VROOM route, less its last slash. `origins` are for CORS."""

    limits: Limits
    workers: int
    queue: int
    base: str = ""
    token: str | None = field(default=None, repr=False)
    origins: tuple[str, ...] = ()
    roads: tuple[str, ...] = ()
    router: str | None = None
