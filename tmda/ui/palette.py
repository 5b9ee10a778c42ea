"""The palette's earlier place. Import `tmda.teaching.palette` instead."""

from tmda.teaching.palette import BLUE, GREEN, GREY, ORANGE, PURPLE, SERIES, SKY, VERMILION

__all__ = ["BLUE", "GREEN", "GREY", "ORANGE", "PURPLE", "SERIES", "SKY", "VERMILION"]
