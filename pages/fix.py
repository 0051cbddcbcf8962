"""Fix my photo: a real blur, found and undone."""

import streamlit as st

from deblur_app.lab import handover
from deblur_app.photo import (
    batch,
    by_hand,
    choosing,
    current,
    download,
    not_right,
    picture,
    tapping,
    undo,
    verdict,
)
from deblur_app.serving import uploads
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
if state.settings()["photo"] == "batch" and uploads.get("batch"):
    with st.container():
        batch.show(uploads.get("batch"))
    choosing.choose_photo("Other photos")
elif photo is None:
    st.markdown("Drop in a blurred photo, or several. The blur is found and undone for you.")
    with st.container():
        if state.settings()["photo"] != "none":
            st.caption("A link never holds a photo. Drop yours in again to see it here.")
    choosing.choose_photo("Your blurred photos")
else:
    # Before anything is drawn, so that leaving at once loses nothing.
    batch.note_corrections(photo)
    main, side = st.columns([5, 2], gap="medium")
    with main, st.container(key="photo"):
        repair = picture.before_and_after(photo)
        with st.container(), explained():
            by_hand.clues(photo)
        show_notes(photo.notes)
    with side:
        with st.container():
            if repair:
                verdict.show(repair)
        with st.container():
            tapping.controls(repair)
        saving, steps, rescue = st.container(), st.container(), st.container()
        with steps:
            undo.buttons(photo)
        by_hand.controls(photo, repair)
        choosing.choose_photo("Another photo")
        if repair and repair.estimate.is_usable:
            with saving, explained():
                download.offer(repair)
        # Its pictures take longest, so they come last.
        with rescue:
            not_right.offer(photo, repair)
st.caption(choosing.LIMITS)
