"""What the drains do over the years: their discharge, and the balances of water and salt."""

from geodren._language import N_
from geodren.catalogue.schema import (
    Entries,
    Field,
    InputLayer,
    Table,
    coded,
    names,
    optional,
    salinity,
)

# fmt: off
_CATCHMENTS = (
    Field("catchment_id", N_("Catchment"), kind="text", aliases="catchment cuenca id_cuenca",
          optional=True),
    Field("channel_length_m", N_("Length of the main channel"), "m", low=1, high=1e6, decimals=0),
    Field("channel_slope", N_("Slope of the main channel"), "m/m", low=1e-6, high=1, decimals=5),
)

WITH_DRAINS = optional(
    Field("days_above_target", N_("Time above the target with drains"), "days a year", decimals=1),
    Field("drained_sew30_cm_days", N_("SEW30 with drains, mean of a year"), "cm days", decimals=0),
    Field("design_year_days_above_target", N_("Time above the target in the design year"), "days",
          decimals=0),
    Field("design_year_sew30_cm_days", N_("SEW30 in the design year"), "cm days", decimals=0),
    salinity("drained_ece_ds_m", N_("Soil salinity in equilibrium with drains")),
)

_SUMS = (
    Field("discharge_m3_s", N_("Discharge of the drains"), "m3/s", decimals=4),
    Field("mean_discharge_m3_s", N_("Mean discharge of the drains"), "m3/s", decimals=4),
    Field("design_year_discharge_m3_s",
          N_("Highest daily discharge of the drains in the design year"), "m3/s", decimals=4),
    Field("days_exceeded", N_("Time in which it is exceeded"), "days a year", decimals=1),
    Field("storm_runoff_mm", N_("Runoff of the design storm"), "mm", decimals=1),
    Field("storm_peak_m3_s", N_("Peak of the design storm"), "m3/s"),
    Field("storm_peak_h", N_("Time to that peak"), "h", decimals=1),
    coded("term", N_("Term; what leaves is negative"), rain=N_("Rain"),
           irrigation=N_("Irrigation"), canal=N_("Canal losses"), seepage=N_("Upward seepage"),
           capillary_rise=N_("Capillary rise"), evapotranspiration=N_("Evapotranspiration"),
           runoff=N_("Surface runoff"), surface_waste=N_("Surface waste of irrigation"),
           drains=N_("Discharge of the drains"), natural_drainage=N_("Natural drainage"),
           undrained=N_("Left to the groundwater on land without drains"),
           leaching=N_("Leaching"), storage=N_("Released from storage (+) or stored (−)"),
           error=N_("Closing error"),
           recharge_correction=N_("Recharge fitted to the wells, less the stated one"),
           lateral_inflow=N_("Inflow from the sides"),
           evaporation=N_("Evaporation from the water table"),
           existing_drains=N_("Existing drains"), waterways=N_("Rivers and open drains"),
           wells=N_("Pumping wells")),
    Field("volume_m3_year", N_("Volume"), "m3/year", decimals=0),
    Field("depth_mm_year", N_("Depth of water"), "mm/year", decimals=1),
    Field("salt_t_year", N_("Salt"), "t/year", decimals=0),
)

_INPUTS = (InputLayer("catchments", "MultiPolygon", (*names(_CATCHMENTS), "curve_number")),)

_TABLES = (
    Table("water_balance", N_("Water balance"), ("term", "volume_m3_year", "depth_mm_year")),
    Table("salt_balance", N_("Salt balance of the root zone"), ("term", "salt_t_year")),
    Table("outlets", N_("Discharge by catchment"),
          ("catchment_id", "area_ha", "wet_area_ha", "mean_discharge_m3_s",
           "design_year_discharge_m3_s", "channel_length_m", "channel_slope", "storm_runoff_mm",
           "storm_peak_m3_s", "storm_peak_h", "note")),
    Table("outlet_frequency", N_("Frequency of the discharge at the outlets"),
          ("catchment_id", "days_exceeded", "discharge_m3_s")),
    Table("outlet_discharge", N_("Daily discharge at the outlets"),
          ("catchment_id", "date", "discharge_m3_s")),
)

_SHORT_NAMES = {
    "days_above_target": "days_above", "drained_sew30_cm_days": "dr_sew30",
    "design_year_days_above_target": "dy_days", "design_year_sew30_cm_days": "dy_sew30",
    "drained_ece_ds_m": "ece_drain", "volume_m3_year": "vol_m3yr", "depth_mm_year": "depth_mmyr",
    "salt_t_year": "salt_tyr", "catchment_id": "catch_id", "mean_discharge_m3_s": "mean_m3s",
    "discharge_m3_s": "disch_m3s", "design_year_discharge_m3_s": "ret_m3s",
    "channel_length_m": "channel_m", "channel_slope": "chan_slope", "storm_runoff_mm": "runoff_mm",
    "storm_peak_m3_s": "peak_m3s", "storm_peak_h": "peak_h", "days_exceeded": "days_over",
}
# fmt: on

ENTRIES = Entries(
    order=70,
    heading=N_("Drainage rate and salt"),
    fields=(*_CATCHMENTS, *WITH_DRAINS, *_SUMS),
    inputs=_INPUTS,
    more_fields={"parcels": (*names(WITH_DRAINS), "catchment_id")},
    tables=_TABLES,
    short_names=_SHORT_NAMES,
)
