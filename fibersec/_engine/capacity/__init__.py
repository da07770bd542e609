"""Follow a load to a section's capacity in a few steps, with no fibres and no history."""
