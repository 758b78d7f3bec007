"""diagnostics.html: how well the surfaces fit, and each well's hydrograph."""

from pathlib import Path

from geodren._language import _
from geodren.catalogue.fields import FIELDS
from geodren.catalogue.outputs import RASTERS
from geodren.export.cartography.lettering import house_style
from geodren.export.cartography.page import png
from geodren.export.charts import fit_figure, hydrographs, worst_wells
from geodren.export.web.pages import png_address, write_page
from geodren.planning.results import Results


def write_diagnostics(results: Results, folder: Path) -> None:
    with house_style():
        surfaces = [
            {"title": _(RASTERS[name].label), "image": png_address(png(fit_figure(each, 220), 170))}
            | results.summary["models"][name]
            for name, each in results.ensembles.items()
        ]
    write_page(
        "diagnostics.html",
        results,
        folder,
        surfaces=surfaces,
        fields=FIELDS,
        worst=worst_wells(results).to_dict("records"),
        hydrographs=hydrographs(results),
    )
