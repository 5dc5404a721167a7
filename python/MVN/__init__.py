"""Stands in for the Python MVN simulator, so that existing graders run unchanged."""
