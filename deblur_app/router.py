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

# Title and script by URL path. The paths are in people's links, so they never change.
PAGES = {
    "explore": "Explore",
    "compare": "Compare",
    "edges": "Edges",
    "weight": "Choose the weight",
    "workshop": "Workshop",
    "study": "Study",
    "key": "Private key",
    "fix": "Fix my photo",
    "lessons": "Lessons",
    "homework": "Homework",
    "talk": "Your talk",
}

pages = [
    st.Page(page_script(path), title=title, url_path=path, default=path == "explore")
    for path, title in PAGES.items()
]
pages.append(
    st.Page(page_script("present"), title="Presenter view", url_path="present", visibility="hidden")
)
page = st.navigation(pages, position="top")
st.set_page_config(f"{page.title} · Deblur Lab", SITE / "assets" / "key.png", layout="wide")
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
