"""Fix my photo: a real blur, found and undone."""

import streamlit as st

from deblur_app import rescue
from deblur_app.text import explained, show_notes
from deblur_app.views import fix, fix_by_hand

st.title("Fix my photo", anchor=False)
photo = rescue.photo()
if photo is None:
    st.markdown("Drop in a blurred photo. The blur is found and undone for you.")
    fix.choose_photo("Your blurred photo")
else:
    picture, side = st.columns([5, 2], gap="medium")
    repair = None
    with picture:
        with st.container(), explained():
            repair = fix.before_and_after(photo)
        fix_by_hand.clues(photo)
        show_notes(photo.notes)
    with side:
        with st.container():
            if repair:
                fix.verdict(repair)
        saving = st.container()
        fix_by_hand.blur(photo)
        fix_by_hand.region(photo)
        fix.choose_photo("Another photo")
        if repair and repair.estimate.is_usable:
            with saving:
                fix.downloads(repair)
st.caption(fix.LIMITS)
