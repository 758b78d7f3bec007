"""Wide tables in little memory."""

import numpy as np
import pandas as pd


def take_rows(frame: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame:
    """Return those rows, numbered afresh, with each number that they all share stored once.

    Most of a parcel's criteria and a soil's properties are unset, or the same everywhere. The
    columns change their order.
    """
    shared = {}
    for name, kind in frame.dtypes.items() if len(frame) else ():
        if kind == np.float64:
            cells = frame[name].to_numpy()
            if (cells == cells[0]).all() or np.isnan(cells).all():
                shared[name] = cells[0]
    block = np.broadcast_to(np.array([*shared.values()], float), (len(rows), len(shared)))
    others = pd.DataFrame(frame).drop(columns=[*shared]).take(rows).reset_index(drop=True)
    return pd.concat([others, pd.DataFrame(block, columns=[*shared], copy=False)], axis=1)
