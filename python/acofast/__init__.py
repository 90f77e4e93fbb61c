"""Fast vehicle routing under capacities and time windows, by ant colony."""

# Names load on first use. The command line imports this module before it can catch Ctrl-C, so
# nothing here may take time, not even `typing`.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from acofast._core import __version__
    from acofast.api.comparing import diff
    from acofast.api.judging import check
    from acofast.api.reading import read
    from acofast.api.result import Result
    from acofast.api.solving import solve
    from acofast.datasets.generating import generate
    from acofast.model.changes import Change, Changes
    from acofast.model.errors import InputError
    from acofast.model.fleet import Break, VehicleType
    from acofast.model.history import Snapshot
    from acofast.model.instance import Instance
    from acofast.model.plan import Plan
    from acofast.model.profile import Profile
    from acofast.model.shipment import Shipment
else:
    _MODULES = {
        "Break": "model.fleet",
        "Change": "model.changes",
        "Changes": "model.changes",
        "InputError": "model.errors",
        "Instance": "model.instance",
        "Plan": "model.plan",
        "Profile": "model.profile",
        "Result": "api.result",
        "Shipment": "model.shipment",
        "Snapshot": "model.history",
        "VehicleType": "model.fleet",
        "__version__": "_core",
        "check": "api.judging",
        "diff": "api.comparing",
        "generate": "datasets.generating",
        "read": "api.reading",
        "solve": "api.solving",
    }

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        globals()[name] = value = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
        return value

    def __dir__():
        return {*__all__, *(name for name in globals() if name.startswith("__"))}


del TYPE_CHECKING

__all__ = [
    "Break",
    "Change",
    "Changes",
    "InputError",
    "Instance",
    "Plan",
    "Profile",
    "Result",
    "Shipment",
    "Snapshot",
    "VehicleType",
    "__version__",
    "check",
    "diff",
    "generate",
    "read",
    "solve",
]
