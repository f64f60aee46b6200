"""The GPU backend: right where there is a driver, and a clear refusal where there is none."""

import ctypes
import platform

import numpy as np
import pytest

import pfsp

IS_BUILT_IN = (platform.system(), platform.machine()) == ("Linux", "x86_64")
ORDERS = np.random.default_rng(1).permuted(np.tile(np.arange(20), (5, 1)), axis=1)


def has_gpu():
    try:
        return IS_BUILT_IN and ctypes.CDLL("libcuda.so.1").cuInit(0) == 0
    except OSError:
        return False


def front(backend):
    result = pfsp.solve("ta001", algorithm="tabu", starts=2, iterations=3, backend=backend)
    return [(solution.makespan, solution.flowtime) for solution in result]


def points(backend):
    return pfsp.evaluate("ta001", ORDERS, backend=backend).tolist()


@pytest.mark.parametrize("work", [front, points])
def test_the_gpu_agrees_or_the_error_says_why_not(work):
    assert work("scalar") == work("simd")
    if has_gpu():
        assert work("cuda") == work("scalar")
    else:
        with pytest.raises(ValueError, match="no usable CUDA" if IS_BUILT_IN else "built without"):
            work("cuda")


def test_a_backend_is_for_many_orders_and_must_be_known():
    with pytest.raises(ValueError, match="many orders"):
        pfsp.evaluate("ta001", backend="simd")
    with pytest.raises(ValueError, match="magic"):
        points("magic")


def test_the_module_does_not_pass_for_the_driver():
    module = ctypes.CDLL(pfsp._native.__file__)
    assert hasattr(module, "PyInit__native")
    for name in ["cuMemAlloc_v2", "cuMemFree_v2", "cuMemAllocHost_v2", "cuMemFreeHost"]:
        assert not hasattr(module, name)
