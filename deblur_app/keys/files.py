"""Private key: locking a visitor's photo to a PNG, and unlocking one."""

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array, quantise
from deblur_core.arrays.resample import shrink_to
from deblur_core.files import encode_image
from deblur_core.keys.lock import WRONG_KEY_HINT, check_version, encode_locked, looks_wrong

from ..serving import downloads, jobs, uploads
from ..visit import cache, state
from ..widgets import saving
from ..widgets.download import download_button
from ..widgets.text import explained, file_stem, plain, show_notes
from ..widgets.viewer import Layout, Panel, viewer

PREVIEW_SIDE = 1024
WARNING = (
    "This is a demonstration, not cryptography. The locked file gives away the picture's size, "
    "its mean colour and its power spectrum, and one known pair of plain and locked pictures "
    "opens every other of that size. Do not trust it with a secret."
)
PHRASE, FILE = "passphrase", "key file"
TWO_KEYS = (
    "You gave both a passphrase and a key file, and a photo is locked with only one. Clear the "
    "passphrase or remove the key file, and press Lock again."
)
# By the keys that were tried, what to say when the result looks like noise.
DOUBTS: dict[tuple[str, ...], str] = {
    (PHRASE,): WRONG_KEY_HINT,
    (FILE,): "The result looks like noise, so the key file may be the wrong one, or may have been "
    "changed. Check too that the PNG has not been cropped or scaled since it was locked.",
    (PHRASE, FILE): "The result looks like noise with the passphrase, and with the key file, whose "
    "result is shown. Check both, and that the PNG has not been cropped or scaled since it was "
    "locked.",
}

Keys = dict[str, str | bytes]


def _ask_keys(action: str) -> Keys | None:
    """Return the passphrase, the key file or both, once the visitor has submitted them."""
    with st.form(f"key.{action}", border=False):
        told = "It is never stored, so nobody can reset it."
        phrase = st.text_input("Passphrase", type="password", autocomplete="off", help=told)
        told = "Any file. It serves in place of a passphrase, and must stay the same to the byte."
        file = st.file_uploader("Or a key file", help=told)
        if not st.form_submit_button(action.capitalize(), type="primary"):
            return None
    given: Keys = {PHRASE: phrase} if phrase or not file else {}
    return given | ({FILE: file.getvalue()} if file else {})


def _unlock(locked: Array, keys: Keys) -> tuple[Array, str, str]:
    """Try each key in turn. Return the picture, which of two keys opened it, and any doubt."""
    for name, key in keys.items():
        opened = dc.unlock(locked, key)
        if not looks_wrong(opened):
            return opened, f"The {name} opened it." if len(keys) > 1 else "", ""
    return opened, "", DOUBTS[tuple(keys)]


def _transform(
    action: str, photo: uploads.Photo, keys: Keys
) -> tuple[bytes, Array, Array, str, str]:
    """Return the PNG, small copies of before and after, which key served, and any doubt of it."""
    if action == "lock" and len(keys) > 1:
        raise dc.DeblurError(TWO_KEYS)
    with jobs.working(f"{action.capitalize()}ing", jobs.FILES) as progress:
        before = photo.image()
        if action == "unlock":
            check_version(photo.text)
            after, served, doubt = _unlock(before, keys)
        else:
            after, served, doubt = dc.lock(before, *keys.values()), "", ""
        progress(0.6)
        png = encode_locked(after) if action == "lock" else encode_image(after)
        small = (quantise(shrink_to(image, PREVIEW_SIDE)) for image in (before, after))
        return png, next(small), next(small), served, doubt


def lock_or_unlock(action: str) -> None:
    """Draw the form for "lock" or "unlock", and its outcome."""
    st.warning(WARNING)
    side, main = st.columns([1, 3], gap="medium")
    with side:
        label = "The photo to lock" if action == "lock" else "The locked PNG"
        uploads.box(action, label, "It is used at full size, and stays in memory.")
        photo = uploads.get(action)
        with st.container():
            if photo:
                st.caption(
                    plain(f"{photo.name}: {photo.samples.shape[1]} × {photo.samples.shape[0]} px")
                )
        keys = _ask_keys(action)
    with main, explained():
        if keys is not None:
            # If this key is refused or takes long, the last one's file must not pass for its own.
            downloads.withdraw(action)
            state.visit().finished.pop(action, None)
            if not photo:
                raise dc.DeblurError(f"There is nothing to {action} yet. Drop a file in first.")
            state.finish(action, photo.key, _transform(action, photo, keys))
        if not (photo and (done := state.finished(action, photo.key))):
            st.caption(f"Drop in a file, give a key, and press {action.capitalize()}.")
            return
        png, before, after, served, doubt = done
        if doubt:
            st.warning(doubt)
        elif served:
            st.success(served)
        name = f"{file_stem(photo.name).removesuffix('-locked')}-{action}ed.png"
        download_button(action, f"Download the {action}ed PNG", name, lambda: png, primary=True)
        shown = [
            Panel("Before", photo.key, before),
            Panel(f"{action.capitalize()}ed", cache.digest(after), after),
        ]
        # A picture beside its locked copy is a known pair, which gives the key away.
        with saving.off():
            viewer(action, shown, Layout(columns=2, tall=50))
        if action == "lock":
            st.caption(
                "Keep the PNG as it is: cropping or scaling ruins it, and JPEG adds heavy noise."
            )
        show_notes(photo.notes)
