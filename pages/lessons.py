"""Lessons: the list, one lesson, or the self-check that ends the course."""

from deblur_app.lessons import check, course
from deblur_app.visit.settings import SELF_CHECK

slug = course.opened()
if slug is None:
    course.contents()
elif slug == SELF_CHECK:
    check.self_check()
else:
    course.lesson(slug)
