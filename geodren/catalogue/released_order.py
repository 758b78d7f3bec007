"""The released order of a plan's parts, where the order of the steps would give another.

Users' spreadsheets refer to columns by letter. What is not named here follows, step by step.
"""

from collections.abc import Iterable

# fmt: off
MAPS = (
    "need", "spacing", "depth", "probability", "water_table", "piezometric", "seepage",
    "level_change", "salinity",
)
LAYERS = (
    "parcels", "design_units", "drainage_zones", "observation_wells", "suggested_observation_wells",
    "waterways", "water_table_contours", "piezometric_contours", "depth_contours", "flow_lines",
    "flow_zones",
)
RASTERS = (
    "water_table", "water_table_sd", "depth_to_water", "waterlogging_probability", "piezometric",
    "seepage", "level_change", "gradient", "groundwater_salinity",
)
FIELDS = {
    "parcels": (
        "parcel_id", "land_use", "area_ha", "need", "waterlogging_probability", "wet_fraction",
        "wet_area_ha", "mapped_fraction", "time_above_target", "depth_to_water_m", "target_depth_m",
        "drain_depth_m", "drainage_rate_mm_day", "method", "method_reason", "spacing_m",
        "design_spacing_m", "spacing_p10_m", "spacing_p90_m", "too_narrow", "released_water_mm",
        "spacing_donnan_m", "spacing_hooghoudt_m", "spacing_kirkham_m", "spacing_dagan_m",
        "spacing_ernst_m", "spacing_van_beers_m", "spacing_glover_dumm_m",
        "spacing_glover_dumm_series_m", "spacing_usbr_m", "spacing_dynamic_equilibrium_m",
        "spacing_boussinesq_m", "existing_spacing_m", "meets_criterion", "existing_water_depth_m",
        "drawdown_m", "need_reason", "critical_depth_m", "rate_cause", "percolation_mm_day",
        "leaching_mm_day", "rain_recharge_mm_day", "canal_mm_day", "seepage_mm_day",
        "natural_drainage_mm_day", "days_above_target", "drained_sew30_cm_days",
        "design_year_days_above_target", "design_year_sew30_cm_days", "ec_ds_m",
        "capillary_rise_mm_year", "tolerance_ece_ds_m", "ece_ds_m", "worst_ece_ds_m",
        "drained_ece_ds_m", "salinity_hazard", "yield_loss_pct", "sodicity_hazard",
        "reclamation_mm", "catchment_id", "well_drainage_mm_day", "depth_with_wells_m",
        "depth_without_wells_m", "need_with_wells", "need_without_wells", "well_suitability",
        "well_limitation", "well_spacing_m", "layout_spacing_m", "drained_area_ha",
        "undrained_area_ha", "pipe_length_m", "lateral_length_m", "collector_length_m", "outfall",
        "pump_lift_m", "cost", "cost_per_ha", "yearly_cost", "relative_cost", "cheapest_depth_m",
        "cheapest_cost", "lowering_ha_m", "priority", "funded",
    ),
    "observation_wells": (
        "well_id", "aquifer", "used", "ground_m", "head_m", "depth_m", "screen_depth_m",
        "cv_residual_m", "terrain_misfit_m", "time_above_target", "sew30_cm_days", "ec_ds_m",
        "drawdown_m",
    ),
}
# fmt: on


def led_by(leading: tuple[str, ...], names: Iterable[str]) -> list[str]:
    """Return the names, with the leading ones first and in their order.

    >>> led_by(("b", "a"), ["d", "a", "c", "b"])
    ['b', 'a', 'd', 'c']
    """
    return sorted(names, key=lambda name: (*leading, name).index(name))
