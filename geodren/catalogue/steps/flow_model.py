"""The titles of what summary.json holds under `models.flow`."""

from geodren._language import N_
from geodren.catalogue.schema import Entries, Field

# fmt: off
PARAMETERS = {each.name: each for each in (
    Field("recharge_factor", N_("Factor on the stated recharge")),
    Field("outside_recharge_factor", N_("Further factor on the recharge outside the parcels")),
    Field("conductivity_factor", N_("Factor on the soils' conductivity")),
    Field("porosity_factor", N_("Factor on the drainable porosity")),
    Field("evaporation_fraction",
          N_("Evaporation with water at the surface, as a share of the demand")),
    Field("extinction_depth_m", N_("Depth at which evaporation ends"), "m"),
    Field("evaporation_curvature", N_("Curvature of evaporation with depth")),
    Field("overflow_depth_m", N_("Depth at which water starts to run off"), "m"),
    Field("river_bed_factor", N_("Factor on the conductance of river beds")),
    Field("canal_bed_factor", N_("Factor on the conductance of canal beds")),
    Field("drain_bed_factor", N_("Factor on the conductance of open drains")),
    Field("canal_loss_factor", N_("Factor on the stated canal losses")),
    Field("channel_depth_m", N_("Depth to water in waterways with no stated level"), "m"),
    Field("existing_drains_factor", N_("Factor on the conductance of existing drains")),
    Field("transmissivity_factor", N_("Factor on the aquifer's transmissivity")),
    Field("resistance_factor", N_("Factor on the aquitard's resistance")),
    Field("river_to_aquifer_m_day", N_("Conductance between river and aquifer"), "m/day"),
)}

EDGE_INFLOWS = {
    "soil_inflow_": Field("", N_("Inflow across the soil's edges, least to most"), "m2/day"),
    "aquifer_inflow_": Field("", N_("Inflow across the aquifer's edges, least to most"), "m2/day"),
}
"""By the start of their parameters' names. Each end of each edge has one."""

BALANCE_PARTS = {
    "recharge": N_("Recharge"),
    "canals": N_("Canal losses"),
    "rivers": N_("Rivers"),
    "open_drains": N_("Open drains"),
    "edges": N_("Across the model's edges"),
    "evaporation": N_("Evaporation from the water table"),
    "overflow": N_("Surface runoff"),
    "natural_drainage": N_("Natural drainage"),
    "existing_drains": N_("Existing drains"),
    "wells": N_("Pumping wells"),
    "new_drains": N_("New drains"),
    "proposed_wells": N_("Proposed wells"),
    "error": N_("Closing error"),
}
# fmt: on

ENTRIES = Entries(order=95, heading=N_("Forecast"))
