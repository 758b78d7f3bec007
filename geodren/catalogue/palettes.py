"""The colours that the maps share."""

from geodren.catalogue.styles import Classes, Ramp


def colours(text: str) -> tuple[str, ...]:
    return tuple(f"#{code}" for code in text.split())


# Every ramp changes steadily in lightness, or from blue to brown, so it survives colour blindness.
LEVEL = Ramp(colours("f4f9d8 bfe3bd 7cc5c0 4595bd 2f5597"))
BLUES = colours("f6f9fc d3e3f3 9fc4e4 5f9bd0 2b6cb0 123d75")
PURPLES = colours("faf7fb e6dcef cbb8df aa8fca 8663b1 623d94 3d1c6b")
ORANGES = colours("fdf6e8 fbe0b0 f6b86b e6853a bd531b 7d300c")
WET_TO_DRY = colours("0b2e63 1f5fa8 5fa2d5 bfe0ee f4ecd2 e0c48f bf9455 8a5f2b")
FALL_TO_RISE = colours("8a5f2b cba569 f0dfb8 f5f5f2 c5e1ef 6aa9d8 1f5fa8")
SPACINGS = (15, 25, 40, 60, 90, 130), colours("2d0b4e 65156e a32c61 d94f3d f38a2b f7c548 f6eea0")

DEPTH = Classes((0, 0.5, 1, 1.5, 2, 3, 5), WET_TO_DRY)
NEED = {"yes": "#2b6cb0", "no": "#f3e9c6", "no_data": "#b9b9b9"}
