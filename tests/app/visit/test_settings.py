import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from deblur_app.lab.experiment import method_for
from deblur_app.visit.links import from_link, to_link
from deblur_app.visit.settings import CONTESTANTS, DEFAULTS, FIELDS
from tests.app.strategies import some_settings


@given(some_settings())
def test_settings_survive_a_link_and_always_make_a_method(changes):
    settings, complaints = from_link(to_link(DEFAULTS | changes))
    public = {name: value for name, value in changes.items() if not FIELDS[name].private}
    assert (settings, complaints) == (DEFAULTS | public, [])
    assert all(method_for(settings, name).formula() for name in CONTESTANTS)


NONSENSE = st.text(max_size=9) | st.sampled_from(
    ["nan", "inf", "-1", "1e999", "0", "auto", "9" * 999]
)


@given(st.dictionaries(st.sampled_from([*FIELDS, "v", "other"]), NONSENSE, max_size=4))
@pytest.mark.slow
def test_any_link_gives_settings_within_their_ranges(query):
    settings, _ = from_link(query)
    assert all(
        field.parse(field.spell(settings[name])) == settings[name] for name, field in FIELDS.items()
    )


def test_nonsense_is_named_and_loses_nothing():
    current = DEFAULTS | {"sigma": 5, "tikhonov.weight": 0.3}
    settings, complaints = from_link({"tikhonov.weight": "-2", "angle": "45"}, current)
    assert settings == current | {"angle": 45}
    assert "cannot be negative" in complaints[0]


def test_version_1_links_keep_their_meaning():
    released = json.loads((Path(__file__).parent / "link-defaults-v1.json").read_text())
    settings, _ = from_link({"v": "1"})
    assert {name: FIELDS[name].spell(settings[name]) for name in released} == released


def test_version_2_links_keep_their_meaning():
    released = json.loads((Path(__file__).parent / "link-defaults-v2.json").read_text())
    settings, _ = from_link({"v": "2"})
    assert {name: FIELDS[name].spell(settings[name]) for name in released} == released


def test_a_link_with_no_version_is_of_the_first_and_a_bare_address_is_of_today():
    assert from_link({"angle": "45"}) == from_link({"v": "1", "angle": "45"})
    assert from_link({})[0] == DEFAULTS != from_link({"v": "1"})[0]
