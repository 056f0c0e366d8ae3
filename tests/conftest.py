import hypothesis
import pytest

from parikh import _core

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(params=_core.backends())
def backend(request):
    """Runs a test on each instruction set that this processor has."""
    _core.use_backend(request.param)
    yield request.param
    _core.use_backend(_core.backends()[0])


@pytest.fixture(params=[None, (16, 7, 4)], ids=["usual", "tiny"])
def thresholds(request):
    """Runs a test again with tasks and tiles so small that short words cross them."""
    old = request.param and _core.use_thresholds(*request.param)
    yield
    if old:
        _core.use_thresholds(*old)
