"""Groundwater flow in layers, by block-centred finite volumes."""
