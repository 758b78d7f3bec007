"""The spacing formulas, applied to pieces of land with one soil. Several steps use them."""
