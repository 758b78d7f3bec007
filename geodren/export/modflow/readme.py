"""What a hydrogeologist must know to carry on from the models."""

import textwrap

from geodren._language import N_, _
from geodren.export.columns import printable
from geodren.export.modflow.layers import NOMINAL_AQUIFER_M
from geodren.export.modflow.stresses import PONDING, SEGMENTS, Package, period_days
from geodren.planning.results import FlowResults, Results

_TERMS = {
    "recharge": N_("percolation from irrigation and rain"),
    "evaporation": N_("evaporation from a shallow water table"),
    PONDING: N_("the evaporation curve, continued above the ground as runoff"),
    "overflow": N_("furrows and field ditches, near the surface"),
    "canal": N_("canals, through their beds"),
    "canal_loss": N_("canals with a stated loss"),
    "river": N_("rivers, through their beds"),
    "river_to_aquifer": N_("rivers, where they reach the aquifer"),
    "aquifer_river": N_("the lines of aquifer.river, which hold today's head"),
    "drain": N_("existing open drains"),
    "edge_inflow": N_("the fitted flow across the model's edges"),
    "edge": N_("the further flow across the edges as the heads change"),
    "natural_drainage": N_("the stated natural drainage"),
    "existing_drains": N_("existing field drains"),
    "wells": N_("existing wells at their mean rates, each shared among the nearest cells"),
    "new_drains": N_("the planned drains, as a conductance in each cell (with_works only)"),
}


def readme(results: Results, flow: FlowResults, packages: dict[str, Package]) -> str:
    model = flow.calibrated.model
    listed = [
        f"{file:<24} {_(_TERMS[each.term]) if each.term in _TERMS else each.kind.upper()}"
        for file, each in packages.items()
    ]
    if not model.open_faces.all():
        listed.append(f"{'district.hfb':<24} " + _("the lines of aquifer.barrier"))
    values = [f"{name:<46} {value:.4g}" for name, value in flow.calibrated.fit.values().items()]
    before = [
        f"{_('Drainage plan')}: {printable(results.name)}",
        f"{_('Coordinate system')}: {printable(results.crs.name)}",
        _(
            "today/ is the calibrated flow model, and with_works/ is the same with all the planned "
            "drains. Run MODFLOW 6 (mf6) in either folder. Work on a copy, because planning again "
            "replaces these files and leaves the results of your earlier runs beside them."
        ),
        _(
            "Units are metres and days. The origin is in district.dis, and the coordinate system "
            "is in grid.prj and in usgs.model.reference, which FloPy reads with "
            "modelgrid.read_usgs_model_reference_file."
        ),
        *_layers(flow),
        _time(flow),
        _(
            "The heads differ from the plan's rasters. Today's raster is interpolated from the "
            "wells, and the forecast is that map less the lowering between these two models. In "
            "drained land the forecast also sheds what the map stands above the model beyond what "
            "the wells bear out, as beside a canal. The drains' levels are shifted by the model's "
            "error at the wells, so do not build from them. A head is the mean of its cell, and "
            "the water table midway between two drains is higher."
        ),
        _(
            "district.obs writes the head in each observation well's cell to simulated_levels.csv. "
            "measured_levels.csv has the well of each name, and the levels that the model was "
            "fitted to, which are today's in both folders. geodren interpolates between cells, so "
            "its errors at the wells differ a little."
        ),
        _(
            "Each part of the water balance is a package, whose flows go to budget.csv. The "
            "evaporation curve has {segments} straight segments.",
            segments=SEGMENTS,
        ),
    ]
    fitted = _("These fitted values are already in the files. summary.json has their ranges.")
    blocks = [*map(_wrapped, before), "\n".join(listed), _wrapped(fitted), "\n".join(values)]
    return "\n\n".join(blocks) + "\n"


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)


def _layers(flow: FlowResults) -> list[str]:
    texts = [
        _(
            "Layer 1 runs from the ground to the soil's barrier_depth_m, or deeper where the water "
            "table or a phreatic aquifer's base lies below that. The ground is a mean over the "
            "cell in which hollows count for more. The layer has a fixed transmissivity "
            "(ICELLTYPE 0): that under today's water table, or under the lowered one in "
            "with_works. Its K is nominal, being that transmissivity over the whole thickness. "
            "Before making the layer convertible, scale K to the saturated thickness."
        )
    ]
    if flow.calibrated.model.strata.aquifer:
        texts.append(
            _(
                "Layer 2 is the aquifer. Its transmissivity is calibrated, but its elevations are "
                "nominal: it starts at the bottom of layer 1 and is {thickness:g} m thick. The "
                "aquitard has no layer. K33 is set in both layers so that the resistance between "
                "their centres is the aquitard's.",
                thickness=flow.aquifer_thickness_m or NOMINAL_AQUIFER_M,
            )
        )
    return texts


def _time(flow: FlowResults) -> str:
    year = flow.calibrated.model.year
    if year.steps == 1:
        return _("The models are steady, and start from geodren's own solution.")
    return _(
        "The models step through a mean year, in {steps} stress periods of {days:.1f} days. The "
        "last ends in the design condition, at the time of year of {date}. They start from "
        "geodren's heads for that moment, so the year repeats. After a change, rerun the year "
        "from its last heads until they settle. SS is a storage coefficient: in layer 1, the "
        "drainable porosity.",
        steps=year.steps,
        days=period_days(year.steps),
        date=year.date,
    )
