"""Times: dates and clocks in any usual spelling, in one column or several, and plain numbers.

`cells` takes one cell apart, `stamps` reads a whole column, and `columns` puts together the
columns that make a moment.
"""

from zicore.readers.times.cells import is_clock, is_date, is_value
from zicore.readers.times.columns import read_times, time_columns, time_kind
from zicore.readers.times.stamps import Times

__all__ = ["Times", "is_clock", "is_date", "is_value", "read_times", "time_columns", "time_kind"]
