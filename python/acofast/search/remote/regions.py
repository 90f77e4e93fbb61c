"""What a worker does with a region of a search on another machine."""

import threading
from dataclasses import dataclass

from acofast import _core
from acofast.search.params import Params
from acofast.workers.task import Cancelled

_KEPT_SECONDS = 60.0
# By search and thread. A large problem takes longer to send and lay out than a region to anneal.
_kept: dict[tuple[str, int], tuple[_core.FocusedHelper, threading.Timer]] = {}


@dataclass(frozen=True, kw_only=True, eq=False)
class RegionErrand:
    """Anneal a region for `seconds`, or else for one generation. `token` names the problem."""

    token: str
    problem: dict[str, object] | None
    params: Params
    seed: int
    region: object
    swarm: object
    seconds: float | None

    def perform(self, cancelled: Cancelled) -> object:
        """The region, or None if this worker has yet to be sent the problem."""
        key = (self.token, threading.get_ident())
        if kept := _kept.pop(key, None):
            helper, expiry = kept
            expiry.cancel()
        elif self.problem is None:
            return None
        else:
            helper = _core.FocusedHelper(_core.Problem(self.problem), self.params, self.seed)
        repeats = self.seconds is not None
        region = helper.anneal(self.region, self.swarm, repeats, _core.Watch(self.seconds))
        expiry = threading.Timer(_KEPT_SECONDS, _kept.pop, (key, None))
        expiry.daemon = True
        _kept[key] = helper, expiry
        expiry.start()
        return region
