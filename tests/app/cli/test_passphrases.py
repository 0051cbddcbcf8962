"""One passphrase is one key, however it reaches standard input."""

import codecs

import pytest
from click.testing import CliRunner

import deblur_core as dc
from deblur_app.cli import main

BOM = codecs.BOM_UTF8


@pytest.fixture(autouse=True)
def image(astronaut, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dc.save_image("photo.png", astronaut[40:104, 180:260])
    return dc.load_image("photo.png")


def call(command, typed, code_page):
    result = CliRunner(code_page).invoke(main, command.split(), input=typed, catch_exceptions=False)
    assert result.exit_code == 0
    return result


@pytest.mark.parametrize(
    ("phrase", "typed", "code_page"),
    [
        ("Ágüé 上", "Ágüé 上\n".encode(), "cp1252"),
        ("Ágüé 上", BOM + "Ágüé 上\r\nmore".encode(), "cp1251"),
        ("Ágüé 上", "Ágüé 上\r\n".encode("utf-16"), "utf-8"),
        ("plain", BOM + b"plain", "utf-8"),
        ("café", "café\r\n".encode("cp1252"), "utf-8"),
        ("пароль", "пароль\r\n".encode("cp1251"), "cp1251"),
    ],
)
def test_the_key_is_the_text(image, phrase, typed, code_page):
    call("lock photo.png", typed, code_page)
    assert dc.metrics.psnr(image, dc.unlock(dc.load_image("photo-locked.png"), phrase)) > 42


@pytest.mark.parametrize(
    ("old_key", "typed", "code_page"),
    [
        ("cafÃ©", "café\n".encode(), "cp1252"),
        ("cafÃ©", "café\n".encode(), "utf-8"),
        ("ï»¿cafÃ©", BOM + "café\r\n".encode(), "cp1252"),
        ("ï»¿plain", b"plain\n", "utf-8"),
        ("\ufeffplain", BOM + b"plain\n", "utf-8"),
        ("РґР°", "да\n".encode(), "cp1251"),
        ("Ã\udc81", "Á\n".encode(), "cp1252"),
        ("caf\udce9", b"caf\xe9\n", "utf-8"),
        ("ÿþo\0k\0", "ok\r\n".encode("utf-16"), "cp1252"),
    ],
    ids=range(9),
)
def test_what_version_1_locked_still_opens(image, old_key, typed, code_page):
    dc.save_image("old.png", dc.lock(image, old_key))
    assert "Written" in call("unlock old.png -o back.png", typed, code_page).stderr
    assert dc.metrics.psnr(image, dc.load_image("back.png")) > 42


def test_a_wrong_passphrase_still_gets_its_hint():
    call("lock photo.png", "café\n".encode(), "utf-8")
    assert "may be wrong" in call("unlock photo-locked.png", "cafè\n".encode(), "utf-8").stderr
