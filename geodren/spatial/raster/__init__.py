"""Grids, and the contours, regions and zonal statistics of their rasters."""
