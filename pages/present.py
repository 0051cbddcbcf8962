"""Presenter view: the course or a lecturer's own talk, for a projector and a clicker."""

from deblur_app.lessons import presenter

presenter.present()
