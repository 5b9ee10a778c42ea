"""The class that runs each algorithm that can be stepped through."""

from tmda.textbook.boa import BOA
from tmda.textbook.btbda import BTBDA
from tmda.textbook.martins import NAMOA, Martins
from tmda.textbook.tbda import TBDA
from tmda.textbook.tmda import MDA, TMDA

SEARCHES: dict[str, type[TMDA | TBDA | BTBDA | BOA | Martins]] = {
    "t-mda": TMDA,
    "t-bda": TBDA,
    "mda": MDA,
    "bt-bda": BTBDA,
    "boa": BOA,
    "martins": Martins,
    "namoa": NAMOA,
}
