"""The package's exception and warning."""

import os
import sys
import warnings
from collections.abc import Iterable
from contextvars import ContextVar
from types import FrameType

#: Set while a model is tried at points that no answer rests on. It is the thread's own.
PROBING = ContextVar("probing", default=False)


class ConvergenceError(RuntimeError):
    """A search or an iteration failed, so there is no number to return.

    Examples
    --------
    >>> issubclass(sn.ConvergenceError, RuntimeError)
    True
    """


class ValidityWarning(UserWarning):
    """A solution or a table was used outside its published range.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", sn.ValidityWarning)  # make it an error in here
    """


def warn_validity(message: str) -> None:
    """Issue a `ValidityWarning` that points at the user's line, however deep the call."""
    if PROBING.get():
        return
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ValidityWarning, stacklevel=level)


def warn_of(notes: Iterable[str]) -> None:
    """Issue the core's warnings, if there are any, as one `ValidityWarning`."""
    if message := "; ".join(notes):
        warn_validity(message)
