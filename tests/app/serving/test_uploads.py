import io

import pytest
import streamlit as st
from streamlit.runtime.uploaded_file_manager import DeletedFile

from deblur_app.serving import uploads
from deblur_app.visit import state


def dropped(name):
    file = io.BytesIO(name.encode())
    file.name = file.file_id = name
    return file


@pytest.mark.parametrize(
    ("held", "taken"),
    [
        (DeletedFile("a"), []),
        ([DeletedFile("a"), DeletedFile("b")], []),
        ([DeletedFile("a"), dropped("b")], ["b"]),
        ([DeletedFile("a"), dropped("b"), dropped("c")], [[("b", b"b"), ("c", b"c")]]),
    ],
)
def test_a_box_that_still_lists_old_files_gives_only_the_new_ones(monkeypatch, held, taken):
    def drawn(_label, key, on_change, **_):
        st.session_state[key] = held
        on_change()

    got = []
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(st, "file_uploader", drawn)
    monkeypatch.setattr(uploads, "open_later", lambda _slot, _read, name, *_: got.append(name))
    with state.acting_for(state.Visit()):
        uploads.box("photo", "Photos", "", several=got.append)
    assert got == taken
