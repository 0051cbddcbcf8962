from deblur_app.widgets.text import file_stem


def test_a_download_name_is_harmless():
    names = "../../a b.png", "=1+1.png", "Été.JPG", ".png"
    assert [file_stem(name) for name in names] == ["a_b", "1_1", "Été", "image"]


def test_a_download_name_keeps_its_marks_and_fits_a_file_system():
    for stem in "हिन्दी_फ़ोटो", "รูปที่สวย", "نامه\u200cها":
        assert file_stem(f"{stem}.jpg") == stem
    assert file_stem("E\u0301te\u0301 1.jpg") == "Été_1"
    assert file_stem("a\u202egnp.exe.png") == "a_gnp_exe"
    assert file_stem("𠀀" * 99 + ".png") == "𠀀" * 50
