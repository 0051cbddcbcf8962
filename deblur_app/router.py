"""The script that Streamlit runs on every interaction: it names the pages and runs one."""

from functools import partial

import streamlit as st

from deblur_app import PACKAGE, SITE, captions, page_script
from deblur_app.lab import handover
from deblur_app.lessons import guide
from deblur_app.lessons.talk import adding
from deblur_app.photo import album
from deblur_app.serving import downloads, jobs, live, uploads
from deblur_app.visit import address, notices, state
from deblur_app.widgets import saving
from deblur_app.widgets.history import complete_address
from deblur_app.widgets.keyboard import keyboard
from deblur_app.widgets.returning import remember_visit
from deblur_app.widgets.text import explained, plain

# The navigation: each group's titles by URL path. The paths are in people's links, so they never
# change. The group with no name is a plain link.
GROUPS = {
    "": {"fix": "Fix my photo"},
    "The lab": {
        "explore": "Explore",
        "compare": "Compare",
        "edges": "Edges",
        "weight": "Choose the weight",
        "workshop": "Workshop",
        "study": "Study",
        "key": "Private key",
    },
    "Learn": {"lessons": "Lessons", "homework": "Homework"},
    "Teach": {"talk": "Your talk", "present": "Presenter view"},
}
LOGO = SITE / "assets" / "logo.svg"

pages = {
    group: [
        st.Page(page_script(path), title=title, url_path=path, default=path == "explore")
        for path, title in titles.items()
    ]
    for group, titles in GROUPS.items()
}
page = st.navigation(pages, position="top", expanded=True)
st.set_page_config(f"{page.title} · Deblur Lab", LOGO, layout="wide")
st.logo(LOGO, size="large")
# Streamlit marks the open page, but not the group that hides it.
place = [(page.url_path or "explore") in titles for titles in GROUPS.values()].index(True) + 1
st.html(f"<style>[data-testid=stTopNav] > :nth-child({place}) {{ --open: #2b8fd0; }}</style>")
for sheet in "style", "lab", "lessons", "study", "saving", "print":
    st.html(PACKAGE / "widgets" / "static" / f"{sheet}.css")

album.follow()
address.read(page.url_path)
if page.url_path == "fix":
    # Before the address is completed, so that it names the photo and Back leads to the lab.
    handover.receive(album.add)
with (unseen := st.container(key="progress")):
    keyboard()
    complete_address()
    jobs.place_bar()
uploads.read_pending()
with unseen:
    remember_visit()
    adding.offer(page.url_path or "explore")
with (top := st.container()):
    for complaint in state.complaints():
        st.error(plain(complaint))
    if news := state.visit().news:
        st.info(news)
    guide.bar(page.url_path or "explore")
described = saving.described_by(partial(captions.of, page.url_path or "explore"))
with live.giving_way(), notices.shown_in(top), downloads.renewing(), described, explained():
    page.run()
address.write()
