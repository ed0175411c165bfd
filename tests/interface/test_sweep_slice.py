"""A slice of the random sweep; `python -m tests.sweep` runs it all."""

import pytest

from gearcad.api.kinds import kind_names
from tests import sweep

CASES = [*((0, kind) for kind in kind_names()), *((seed, "gear") for seed in range(1, 13))]


@pytest.mark.parametrize(("seed", "kind"), CASES)
def test_random_spec_gives_sound_files_or_a_clear_refusal(seed, kind, tmp_path):
    outcome = sweep.examine(*sweep.random_spec(seed, kind), tmp_path, to_step=seed % 6 == 1)
    assert outcome in ("refused", "reported", "meshed", "solid")
