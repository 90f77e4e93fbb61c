"""Hands an instance to Rust: its numbers only, never its name."""

from acofast.search.native.handover import Handover, TypedRoutes, to_problem
from acofast.search.native.scope import WHOLE, Scope

__all__ = ["WHOLE", "Handover", "Scope", "TypedRoutes", "to_problem"]
