"""The catalogue's maps on paper, as matplotlib figures measured in millimetres.

A `View` brings the plan's shapes to a frame, `marks` turns a layer into paint, and `labels`
places its words. `sheet` adds what surrounds them: the grid, the `legend` and the `title_block`.
"""
