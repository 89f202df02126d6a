"""Reproducing Casiraghi and Andres (2025)."""
