"""Drain spacing: for each piece of land with one soil, and from those for each parcel."""
