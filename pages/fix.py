"""Fix my photo: a real blur, found and undone."""

import streamlit as st

from deblur_app.lab import handover
from deblur_app.photo import (
    album,
    batch,
    by_hand,
    choosing,
    current,
    download,
    first_sight,
    guesses,
    not_right,
    picture,
    planes,
    studying,
    tapping,
    undo,
    verdict,
)
from deblur_app.serving import decoder, uploads
from deblur_app.visit import address, state
from deblur_app.widgets.reveal import reveal
from deblur_app.widgets.text import explained, plain, show_notes
from deblur_core.photos import networks

album.follow()
# Before any slow work, so that Back leads from this photo and to it.
address.write()
st.title("Fix my photo", anchor=False)
handover.from_the_lab(album.add)
with st.container():
    if state.complaints():
        # They stand at the top, and on a phone the drop box is far below.
        reveal("complaints", occasion=uploads.arrivals())
    if state.settings()["photo"] != "batch":
        batch.way_back()
    with explained():
        album.read_open()
photo = current.photo()
with st.container():
    # If the Learned method is chosen by name, its refusal says the same.
    if not networks.available() and not (photo and state.settings()["fix_method"] == "learned"):
        st.info(plain(networks.MISSING))
if photo is None:
    download.withdraw()
    # The last photo's picture and controls would otherwise stand until a batch is done.
    without_one = st.container()
    st.empty()
    st.caption(choosing.LIMITS)
    with without_one:
        if state.settings()["photo"] == "batch" and batch.is_held():
            st.empty()
            with st.container():
                batch.show(uploads.get("batch"), lambda: choosing.choose_photo("Other photos"))
        else:
            decoder.shared.prepare()
            with st.container():
                st.markdown(choosing.INVITATION)
                with st.container():
                    if state.settings()["photo"] != "none":
                        st.caption(choosing.NOT_IN_A_LINK)
                with st.container(key="start"):
                    choosing.choose_photo("Your blurred photos")
else:
    # Streamlit would leave the first screen standing until the work is done.
    st.empty()
    # Before anything is drawn, so that leaving at once loses nothing.
    undo.note(photo)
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
        with st.container():
            planes.stepper(photo)
        with st.container(), explained():
            by_hand.clues(photo)
        show_notes(photo.notes)
    with side, st.container():
        offered, saving = st.container(), st.container()
        if repair and (repair.estimate.is_usable or photo.has_planes):
            with saving, explained():
                download.offer(repair)
        with st.container():
            if repair:
                verdict.show(repair)
                studying.score(repair)
        undo.buttons(photo)
        with st.container():
            # What is pointed at lies in one plane, and the settings hold for all.
            if not photo.has_planes:
                tapping.controls(repair)
        rescue = st.container()
        by_hand.controls(photo, repair)
        studying.offer(photo, repair)
    with side, st.container():
        choosing.choose_photo("Another photo")
    # Their pictures take longest, so they come last.
    with offered:
        guesses.from_light(photo, repair)
    with rescue:
        if not photo.has_planes:
            not_right.offer(photo, repair)
    st.caption(choosing.LIMITS)
