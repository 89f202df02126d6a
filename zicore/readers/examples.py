"""Tiny files, one for each common way to write a network down."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Example:
    name: str
    description: str
    data: bytes


EXAMPLES = (
    Example(
        "edge-list.csv",
        "A row for each pair, with how often it interacted.",
        b"""source,target,count
ash,elm,12
ash,oak,7
elm,oak,9
oak,fir,2
fir,pine,15
fir,yew,6
pine,yew,11
""",
    ),
    Example(
        "event-log.csv",
        "A row for each interaction, with its time.",
        b"""time,sender,recipient
2024-03-04 09:00,ash,elm
2024-03-04 09:05,elm,ash
2024-03-04 10:30,ash,oak
2024-03-04 14:10,ash,elm
2024-03-05 08:45,oak,fir
2024-03-05 09:20,fir,pine
2024-03-05 09:25,pine,fir
2024-03-05 16:00,pine,yew
2024-03-06 11:15,fir,pine
""",
    ),
    Example(
        "matrix.csv",
        "A row and a column for each node, with the counts in the cells.",
        b""",ash,elm,oak,fir,pine,yew
ash,0,12,7,0,0,0
elm,12,0,9,0,0,0
oak,7,9,0,2,0,0
fir,0,0,2,0,15,6
pine,0,0,0,15,0,11
yew,0,0,0,6,11,0
""",
    ),
)

ATTRIBUTES = Example(
    "attributes.csv",
    "A row for each node; an optional second file that fits each of the example networks.",
    b"""node,leaves
ash,broad
elm,broad
oak,broad
fir,needles
pine,needles
yew,needles
""",
)
