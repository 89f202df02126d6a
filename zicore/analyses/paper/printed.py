"""The figures that the paper prints, to set ours beside."""

TABLE_COLUMNS = ("N", "M", "m", "d", "ρ", "kurtosis")
TABLE = {
    "HS13": (327, 5818, 188508, 0.11, 3.54, 1244.05),
    "SFHH": (403, 9565, 70261, 0.12, 0.87, 4109.62),
    "HS12": (180, 2220, 45047, 0.14, 2.80, 712.33),
    "WP": (92, 755, 9827, 0.18, 2.35, 880.08),
    "WP15": (217, 4274, 78249, 0.18, 3.34, 695.74),
    "HS11": (126, 1709, 28561, 0.22, 3.63, 725.30),
    "LyonSchool": (242, 8317, 125773, 0.29, 4.31, 237.41),
    "HT09": (113, 2196, 20818, 0.35, 3.29, 1771.89),
    "HO": (75, 1139, 32424, 0.41, 11.68, 152.0),
    "KH": (47, 504, 32643, 0.47, 30.20, 38.38),
    "BB": (13, 78, 63095, 1.00, 808.91, 10.62),
}
CODES = tuple(TABLE)

CHI_SQUARED = {"HS13": (7199.8, 4125.2), "KH": (1442.7, 175.91)}
"""For DCSBM and zi-DCSBM."""

REALISATIONS = 1_000
"""Of each model, for the measures of structure."""

GAP_ABOVE_OBSERVED = 1e-16
GAP_BELOW_DCSBM = 1e-7
"""The p-values that its supplement reports for every dataset."""
