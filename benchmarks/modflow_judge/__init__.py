"""Judge geodren's plans by what their works do in MODFLOW 6, on invented districts.

The judge shares no code with geodren: it writes a district's files and reads the plan's folder.

    district = make_district("hill", folder)
    verdict = judge_drains(district, plan_district(district))
"""

from .districts import District, make_district
from .judge import judge_drains, judge_wells
from .kinds import KINDS
from .plans import WrittenPlan, plan_district, released_code, released_plan
from .program import find_mf6

__all__ = [
    "KINDS",
    "District",
    "WrittenPlan",
    "find_mf6",
    "judge_drains",
    "judge_wells",
    "make_district",
    "plan_district",
    "released_code",
    "released_plan",
]
