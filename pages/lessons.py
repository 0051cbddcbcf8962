"""Lessons: the list, one lesson, or the self-check that ends the course."""

from deblur_app.lessons import check, contents, course
from deblur_app.visit.settings import SELF_CHECK

slug = course.opened()
if slug is None:
    contents.draw()
elif slug == SELF_CHECK:
    check.self_check()
else:
    course.lesson(slug)
