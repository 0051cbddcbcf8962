"""Presenter view: a lesson as two large pictures and one control."""

from deblur_app.lessons import presenter

presenter.present()
