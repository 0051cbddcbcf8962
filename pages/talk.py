"""Your talk: states of the lab as slides, to order, present and save."""

from deblur_app.lessons.talk import editor

editor.edit()
