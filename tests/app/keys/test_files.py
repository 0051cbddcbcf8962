import pytest
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script
from deblur_app.keys import files
from deblur_app.serving import server
from deblur_app.serving.readers import Photo
from deblur_app.visit.state import Visit


def test_a_refused_key_does_not_bring_back_the_last_keys_file():
    app, photo = AppTest.from_file(server.ROUTER, default_timeout=120), data.camera()[:32, :32]
    visit = app.session_state["visit"] = Visit(uploads={"lock": Photo("a.png", "1", photo)})
    app.query_params.update(keys="lock")
    app.switch_page(str(page_script("key"))).run()
    for phrase, offered in ("secret", ["lock"]), ("", []):
        app.text_input[0].input(phrase)
        next(one for one in app.button if one.label == "Lock").click().run()
        app.run()
        assert list(visit.downloads) == offered


@pytest.mark.parametrize(("key", "name"), [("phrase", "passphrase"), (b"file", "key file")])
def test_of_a_passphrase_and_a_key_file_the_right_one_unlocks(key, name):
    photo, both = data.camera()[::4, ::4] / 255, {files.PHRASE: "phrase", files.FILE: b"file"}
    opened, served, doubt = files._unlock(dc.lock(photo, key), both)
    assert dc.metrics.psnr(photo, opened) > 40
    assert (served, doubt) == (f"The {name} opened it.", "")


def test_a_wrong_key_file_is_not_blamed_on_spelling():
    doubt = files._unlock(dc.lock(data.camera()[::4, ::4], "key"), {files.FILE: b"other"})[2]
    assert "key file" in doubt and "spelling" not in doubt


def test_locking_with_two_keys_is_refused():
    with pytest.raises(dc.DeblurError, match="both a passphrase and a key file"):
        files._transform("lock", None, {files.PHRASE: "phrase", files.FILE: b"file"})
