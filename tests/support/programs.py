"""Other programs that some tests run."""

import os
import shutil

import pytest


def require(name):
    """The path of a program. Without it the test skips on a user's machine, and fails in CI."""
    path = shutil.which(name)
    if path is None:
        if os.environ.get("CI"):
            pytest.fail(f"{name} is not installed")
        pytest.skip(f"{name} is not installed")
    return path
