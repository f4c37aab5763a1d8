"""In figures, because Django capitalises the names of Italian months."""

DATE_FORMAT = "d/m/Y"
DATETIME_FORMAT = "d/m/Y H:i"
