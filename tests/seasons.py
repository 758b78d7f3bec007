"""Irrigation, weather and seasonal readings for the invented districts."""

import numpy as np
import pandas as pd

IRRIGATION = {"et_mm_day": 6, "field_efficiency": 0.75, "water_ec_ds_m": 1.2}
IRRIGATION |= {"leaching_efficiency": 0.8, "tolerance_ece_ds_m": 4}
DAYS = pd.date_range("2001-01-01", "2008-12-31")


def irrigated(site, **keys):
    del site.settings["design"]["drainage_rate_mm_day"]
    site.settings["irrigation"] = IRRIGATION | keys
    site.settings["soils"]["defaults"] |= {"drainable_porosity": 0.05, "texture": "loam"}


def storms(seed=0):
    random = np.random.default_rng(seed)
    return (random.gamma(0.7, 12, len(DAYS)) * (random.random(len(DAYS)) < 0.35)).round(1)


def rainy(site, rain, et=1.5, **keys):
    name = site.table("weather.csv", {"date": DAYS, "rain_mm": rain, "et_mm": et})
    site.settings["weather"] = {"path": name, **keys}
    site.settings["soils"]["defaults"]["drainable_porosity"] = 0.05


def terms(plan, name="water_balance"):
    return plan.tables[name].set_index("term").iloc[:, -1]


# How much deeper than in the wettest survey, every 30 days.
FALLS = {
    "2024-01-15": 0.2,
    "2024-02-14": 0.0,
    "2024-03-15": 0.4,
    "2024-04-14": 0.8,
    "2024-05-14": 0.6,
}


def seasonal(site):
    base = site.wells.pop("depth_m")
    site.settings["soils"]["defaults"]["drainable_porosity"] = 0.05
    return {date: base + fall for date, fall in FALLS.items()}
