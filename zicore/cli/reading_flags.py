"""The flags that say how to read a file. Each is a keyword of `read_network`."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction


def add_reading_flags(parser: ArgumentParser) -> None:
    parser.add_argument("more_files", nargs="*", metavar="FILE", help="further files, to be joined")
    group = parser.add_argument_group("reading a file (each is guessed if left out)")
    flag = group.add_argument
    flag("--source", metavar="COLUMN", help="name or position; 'rows' or 'columns' for groups")
    flag("--target", metavar="COLUMN", help="or several, as in To,Cc or Bird1..Bird9")
    flag("--count", metavar="COLUMN", help="several add up; 'rows' counts each row once")
    flag("--count-back", metavar="COLUMN", help="the count from target to source, or 'none'")
    flag("--time", metavar="COLUMN", help="or 'none'")
    flag("--by", metavar="COLUMN", help="divide into parts; or 'file', or a period such as 'day'")
    flag("--split", metavar="MARK", help="between the names in a cell, or 'list', or 'none'")
    modes = group.add_mutually_exclusive_group().add_argument
    modes("--two-mode", action="store_const", const=True, help="the ends are two kinds of node")
    modes("--one-mode", dest="two_mode", action="store_const", const=False)
    flag("--project", metavar="SIDE", help="keep this side of a two-mode network")
    flag("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    flag("--layout", metavar="{list,matrix}")
    flag("--sheet", help="a sheet, an archive's member or one of several matrices; or 'all'")
    flag("--unit", type=float, help="divide the weights by this, and round")
    flag("--where", action="append", type=_filter, metavar="COLUMN=A,B", help="keep these rows")
    flag("--mirrored", metavar="{once,sum}", help="for pairs that are given both ways")
    flag("--attributes", metavar="FILE", help="a table with a row for each node")
    flag("--pair-table", metavar="FILE", help="a list or matrix of values for the pairs")
    flag("--unobserved", action=BooleanOptionalAction, help="withheld and NA counts are not zeros")
    flag("--zone", metavar="NAME", help="the time zone of days, such as Australia/Sydney")
    flag("--blank", metavar="MARK", help="what stands for a missing name, or 'none'")
    flag("--names", metavar="{id,label}", help="where nodes have both")
    flag("--skip", type=int, metavar="ROWS", help="rows above the table")
    flag("--comment", metavar="MARK", help="what starts a comment line, or 'none'")
    flag("--encoding", help="such as cp1252")
    flag("--separator")
    flag("--decimal", metavar="MARK", help="a point or a comma")
    flag("--day-first", action=BooleanOptionalAction, help="whether 01/02 is 1 February")


def _filter(text: str) -> tuple[str, tuple[str, ...]]:
    column, equals, values = text.partition("=")
    if not equals:
        raise ArgumentTypeError("write it as COLUMN=VALUE, or COLUMN=A,B")
    return column, tuple(values.split(","))
