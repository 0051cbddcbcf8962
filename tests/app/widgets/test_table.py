import numpy as np

from deblur_app.widgets.table import order


def test_a_table_sorts_either_way_with_gaps_last():
    values = [None, 2, np.inf, -3, np.nan]
    assert order(values, descending=True) == [2, 1, 3, 0, 4]
    assert order(values, descending=False) == [3, 1, 2, 0, 4]
