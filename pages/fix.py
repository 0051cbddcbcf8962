"""Fix my photo: a real blur, found and undone."""

import streamlit as st

from deblur_app.photo import by_hand, current, download, verdict, view
from deblur_app.widgets.text import explained, show_notes

st.title("Fix my photo", anchor=False)
photo = current.photo()
if photo is None:
    st.markdown("Drop in a blurred photo. The blur is found and undone for you.")
    view.choose_photo("Your blurred photo")
else:
    picture, side = st.columns([5, 2], gap="medium")
    repair = None
    with picture:
        with st.container(), explained():
            repair = view.before_and_after(photo)
        by_hand.clues(photo)
        show_notes(photo.notes)
    with side:
        with st.container():
            if repair:
                verdict.show(repair)
        saving = st.container()
        by_hand.blur(photo)
        by_hand.region(photo)
        view.choose_photo("Another photo")
        if repair and repair.estimate.is_usable:
            with saving:
                download.offer(repair)
st.caption(view.LIMITS)
