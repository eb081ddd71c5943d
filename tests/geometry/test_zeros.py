"""Our search for a zero, against SciPy's."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from geometry.zeros import zero_of


@given(
    st.floats(-0.99, 0.99),
    st.sampled_from([math.sinh, math.cbrt, math.atan, lambda x: x**5 + x / 99]),
)
def test_it_finds_what_brents_method_finds(zero, shape):
    def function(x):
        return shape(7 * (x - zero))

    assert zero_of(function, -1, 1) == pytest.approx(brentq(function, -1, 1), abs=1e-11)
