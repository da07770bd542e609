"""The relative error that a section's analysis is allowed in its forces."""

from fibersec._base import checks

TOLERANCE = 0.001


def checked_tolerance(tolerance: float) -> float:
    return checks.between("tolerance", tolerance, 1e-6, 0.05)
