"""The totals of summary.json, with their titles."""

from geodren._language import N_
from geodren.catalogue.fields import FIELDS, Field
from geodren.catalogue.steps.pipes import UNPRICED_REASON
from geodren.export.columns import title
from geodren.planning.results import Results


def _total(name: str, label: str, unit: str = "") -> Field:
    return Field(name, label, unit, decimals=1 if unit.startswith("ha") else 0)


# By subject. A total that is not here takes its title from the catalogue's field of that name.
TOTALS = {
    N_("Need for drainage"): (
        _total("parcels", N_("Parcels")),
        _total("area_ha", N_("Area"), "ha"),
        _total("need_parcels", N_("Parcels that need drainage")),
        _total("need_area_ha", N_("Area that needs drainage"), "ha"),
        _total("need_area_p10_ha", N_("Low end of its range, 10 %"), "ha"),
        _total("need_area_p90_ha", N_("High end of its range, 90 %"), "ha"),
        _total("drainage_zones_area_ha", N_("Water table above the target"), "ha"),
        _total("no_data_parcels", N_("Parcels with no data")),
        _total("no_data_area_ha", N_("Area with no data"), "ha"),
    ),
    N_("Pipe drains"): (
        _total("designed_parcels", N_("Parcels with a design spacing")),
        _total("designed_area_ha", N_("Area with a design spacing"), "ha"),
        Field("design_spacing_min_m", N_("Narrowest design spacing"), "m", decimals=1),
        Field("design_spacing_max_m", N_("Widest design spacing"), "m", decimals=1),
        _total("drained_area_ha", FIELDS["drained_area_ha"].label, "ha"),
        _total("undrained_area_ha", FIELDS["undrained_area_ha"].label, "ha"),
        *(FIELDS[f"{kind}_length_m"] for kind in ("pipe", "lateral", "collector")),
        _total("outlets", N_("Outlets of the drains")),
        _total("pumps", N_("Outlets that need a pump")),
        _total("unchecked_outlets", N_("Outlets whose outfall is not checked")),
    ),
    N_("Pumped wells"): (
        _total("pumping_m3_day", N_("Pumping by the existing wells"), "m3/day"),
        _total("need_with_wells_area_ha", N_("Needs drainage with the wells running"), "ha"),
        _total(
            "need_without_wells_area_ha",
            N_("Needs drainage with the wells stopped, at least"),
            "ha",
        ),
        _total("proposed_wells", N_("Proposed wells")),
        _total("proposed_pumping_m3_day", N_("Pumping by the proposed wells"), "m3/day"),
        _total("wells_target_area_ha", N_("Wet land for the wells to drain"), "ha"),
        _total("wells_served_area_ha", N_("Wet land that the wells serve"), "ha"),
    ),
    N_("Cost"): (
        *(FIELDS[name] for name in ("cost", "cost_per_ha", "yearly_cost")),
        _total("known_cost", N_("Cost of the parcels that have one")),
        _total("unpriced_parcels", N_("Parcels with pipes and no cost")),
        _total("unpriced_area_ha", N_("Area drained on those parcels"), "ha"),
        UNPRICED_REASON,
        _total("wells_cost", N_("First cost of the proposed wells")),
        _total("budget", N_("Budget")),
        _total("funded_parcels", N_("Parcels within the budget")),
        _total("funded_cost", N_("Cost of those parcels")),
        _total("funded_area_ha", N_("Area drained within the budget"), "ha"),
        _total("funded_lowering_ha_m", N_("Lowering within the budget"), "ha·m"),
        _total("funded_lowering_gap_ha_m", N_("Most that a better choice could add"), "ha·m"),
    ),
}


def unlisted_totals(results: Results) -> tuple[Field, ...]:
    """Return the plan's totals that no subject above lists."""
    listed = {"currency", *(each.name for group in TOTALS.values() for each in group)}
    names = (name for name in results.summary["totals"] if name not in listed)
    return tuple(FIELDS.get(name, Field(name, name)) for name in names)


def further_totals(results: Results) -> list[str]:
    """Return a line for each unlisted total, of which the headline knows nothing."""
    lines = []
    for field in unlisted_totals(results):
        if (value := results.summary["totals"][field.name]) is not None:
            text = f"{value:,.{field.decimals}f}" if isinstance(value, float) else field.word(value)
            lines.append(f"{title(results, field)}: {text}")
    return lines
