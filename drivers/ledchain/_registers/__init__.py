"""Chains and panels of shift registers: their wiring, shifting and scanning."""
