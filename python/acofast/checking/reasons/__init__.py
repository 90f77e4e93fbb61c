"""Why an order is not in a plan. Every reason holds for any plan, also one edited by hand.

`proof` shows that no plan can serve an order, `vehicles` what keeps it off all of this plan's, and
`trials` what comes of the slots that the engine proposes. `explaining` puts them together.
"""

from acofast.checking.reasons.explaining import explain_unserved
from acofast.checking.reasons.trials import NewProposer, Proposer

__all__ = ["NewProposer", "Proposer", "explain_unserved"]
