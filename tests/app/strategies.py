from hypothesis import strategies as st

from deblur_app.visit.fields import Dabs, Number, Numbers, Option, Options, Points, Taps, Text
from deblur_app.visit.settings import FIELDS


def values(field):
    """Any value that the field's control can give, the ends of a range above all."""
    if isinstance(field, Number):
        between = st.integers if field.step == 1 else st.floats
        return st.sampled_from([field.low, field.high, *field.words]) | between(
            field.low, field.high
        )
    if isinstance(field, Numbers):
        return st.lists(values(field.one), unique=True, max_size=3).map(tuple)
    if isinstance(field, Points):
        place = st.integers(0, 10**field.digits - 1)
        points = st.lists(st.tuples(place, place), min_size=field.least, max_size=field.most)
        return points.map(tuple)
    place = st.integers(0, 9999)
    dab = st.tuples(place, place, st.integers(0, 600), st.integers(0, 1))
    if isinstance(field, Dabs):
        return st.lists(dab, max_size=5).map(tuple)
    if isinstance(field, Taps):
        return st.lists(st.lists(dab, min_size=1, max_size=3).map(tuple), max_size=2).map(tuple)
    if isinstance(field, Text):
        return st.just(field.default)
    if isinstance(field, Options):
        return st.lists(st.sampled_from(list(field.options)), unique=True, max_size=3).map(tuple)
    return st.sampled_from(list(field.options)) if isinstance(field, Option) else st.booleans()


def some_settings():
    return st.fixed_dictionaries(
        {}, optional={name: values(field) for name, field in FIELDS.items()}
    )
