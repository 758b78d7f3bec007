"""What the catalogue's styles come to for a plan, resolved once for every format.

`classes` gives the colours and the legend, `symbols` the widths and arrowheads, `labels` the words
beside a feature, `scales` the round scales and scale bars, and `greys` the patterns for print.
"""
