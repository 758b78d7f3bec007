"""The parcels, cut by soil."""

import numpy as np
import pytest
from districts import box, said


@pytest.mark.quick
def test_land_with_no_soil_is_reported_and_overlaps_count_once(site):
    shapes = [box(0, 330), box(0, 100, 0, 100)]
    site.settings["soils"]["path"] = site.layer("soils.gpkg", shapes, k_m_day=[0.8, 2])
    plan = site.plan()
    assert plan.layers["design_units"]["area_ha"].tolist() == pytest.approx([19, 1, 13])
    assert said(plan, "warnings", "overlap by 1.00 ha")
    assert said(plan, "warnings", "On 1 of the parcels", "part of the wet land")
    assert "35%" in plan.parcels["note"][1] and plan.parcels["design_spacing_m"][1] == 85
    assert "no soil" in plan.parcels["note"][2] and np.isnan(plan.parcels["spacing_m"][2])
