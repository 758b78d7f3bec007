"""From files of any format and layout to tables of cells. Nothing here knows a field."""
