"""Fix my photo: a real blur, found and undone."""

import streamlit as st

from deblur_app.lab import handover
from deblur_app.photo import (
    batch,
    by_hand,
    choosing,
    current,
    download,
    first_sight,
    guesses,
    not_right,
    picture,
    tapping,
    undo,
    verdict,
)
from deblur_app.serving import decoder, uploads
from deblur_app.visit import state
from deblur_app.widgets.text import explained, plain, show_notes
from deblur_core.photos import networks

st.title("Fix my photo", anchor=False)
handover.from_the_lab(download.settings_for)
photo = current.photo()
with st.container():
    # If the Learned method is chosen by name, its refusal says the same.
    if not networks.available() and not (photo and state.settings()["fix_method"] == "learned"):
        st.info(plain(networks.MISSING))
if photo is None:
    download.withdraw()
    with st.container():
        if state.settings()["photo"] == "batch" and uploads.get("batch"):
            with st.container():
                batch.show(uploads.get("batch"))
            st.caption(verdict.NO_PROOF)
            choosing.choose_photo("Other photos")
        else:
            decoder.shared.prepare()
            st.markdown("Choose a blurred photo, or several. The blur is found and undone for you.")
            with st.container():
                if state.settings()["photo"] != "none":
                    st.caption("A link never holds a photo. Drop yours in again to see it here.")
            with st.container(key="start"):
                choosing.choose_photo("Your blurred photos")
    st.empty()
else:
    # Streamlit would leave the first screen standing until the work is done.
    st.empty()
    # Before anything is drawn, so that leaving at once loses nothing.
    undo.note(photo)
    batch.note_corrections(photo)
    main, side = st.columns([5, 2], gap="medium")
    if not first_sight.is_over(photo):
        with main, st.container(key="photo"):
            place = first_sight.show_photo(photo)
        with side:
            first_sight.show_steps(photo)
            with st.container():
                choosing.choose_photo("Another photo", with_samples=False)
        first_sight.go_on(photo, place)
    with main, st.container(key="photo"):
        repair = picture.before_and_after(photo)
        with st.container(), explained():
            by_hand.clues(photo)
        show_notes(photo.notes)
    with side, st.container():
        offered, saving = st.container(), st.container()
        if repair and repair.estimate.is_usable:
            with saving, explained():
                download.offer(repair)
        with st.container():
            if repair:
                verdict.show(repair)
        undo.buttons(photo)
        with st.container():
            tapping.controls(repair)
        rescue = st.container()
        by_hand.controls(photo, repair)
    with side, st.container():
        choosing.choose_photo("Another photo")
    # Their pictures take longest, so they come last.
    with offered:
        guesses.from_light(photo, repair)
    with rescue:
        not_right.offer(photo, repair)
st.caption(choosing.LIMITS)
