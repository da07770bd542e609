"""The tolerances that several modules share. One that a single module uses stands at the top of that module."""

RESIDUAL_TOLERANCE = 1e-9  # force out of balance, as a share of the forces that act
LOOSEST_RESIDUAL = 1e-5  # between these two, the residual that a loose `tolerance` allows is its cube
ROUND_OFF = 1e-9  # a difference, in numbers of order 1, that sums over many fibres can leave
TINY = 1e-300  # added to a divisor that may be zero
LARGEST_STRAIN = 1.0  # a section that has reached no limit by a strain of 100 % is taken to have none

# As shares of a section's force scale.
NEGLIGIBLE_FORCE = 1e-7  # a section whose forces stay below this carries nothing
FORCE_NOISE = 1e-8  # ten times Newton's tolerance: solutions that differ by less are the same
