"""Kriging: its models, their choice, and the surfaces that they give."""
