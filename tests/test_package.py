"""What the installed package exports and ships, and how it starts."""

import subprocess
import sys
from importlib import resources

import acofast
import pytest
from acofast.model.errors import import_extra


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def test_only_the_promised_names_show():
    promised = "Break Change Changes InputError Instance Plan Profile Result Shipment Snapshot"
    promised += " VehicleType check diff generate read solve"
    assert [name for name in dir(acofast) if not name.startswith("_")] == promised.split()
    assert all(getattr(acofast, name).__name__ == name for name in promised.split())
    assert not hasattr(acofast, "solv")


def test_stubs_and_the_reports_parts_are_shipped():
    for file in ("py.typed", "_core.pyi", "report/page/page.css", "report/page/page.js"):
        assert resources.files("acofast").joinpath(file).is_file()


def test_nothing_is_loaded_before_ctrl_c_can_be_caught():
    ran = python(
        "import sys; before = set(sys.modules); import acofast.__main__;"
        "print(*sorted(set(sys.modules) - before))"
    )
    assert ran.stdout.split() == ["acofast", "acofast.__main__"]


@pytest.mark.parametrize("module", ["typer", "numpy"])
def test_ctrl_c_while_loading_shows_no_traceback(module):
    ran = python(f"""
import sys
class Interrupter:
    def find_spec(self, name, *_):
        if name == {module!r}:
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupter())
sys.argv[1:] = ["run", "example"]
from acofast.__main__ import main
main()
""")
    assert ran.returncode == 130
    assert "Traceback" not in ran.stderr


def test_a_missing_extra_is_installed_by_its_own_name(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.stats", None)
    monkeypatch.setattr(sys, "executable", "/my tools/python")
    with pytest.raises(acofast.InputError, match=r'"/my tools/python" -m pip install scipy$'):
        import_extra("scipy.stats", extra="stats", purpose="Testing")
