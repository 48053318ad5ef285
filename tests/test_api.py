"""The public surface: documented, and listed in the reference."""

import inspect
import runpy
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[1] / "docs"
REFERENCE = runpy.run_path(str(DOCS / "reference.py"))
PUBLIC = {name: value for name, value in REFERENCE["public"]() if not inspect.ismodule(value)}


@pytest.mark.parametrize("name", PUBLIC)
def test_everything_public_has_a_docstring_with_an_example(name):
    assert ">>>" in (PUBLIC[name].__doc__ or "")
    if inspect.isclass(PUBLIC[name]):
        assert [
            member
            for member, value in REFERENCE["methods"](PUBLIC[name], set())
            if not inspect.getdoc(value)
        ] == []


def test_the_reference_is_up_to_date():
    assert (DOCS / "api.md").read_text("utf-8").split() == REFERENCE["page"]().split(), (
        "run make docs"
    )
