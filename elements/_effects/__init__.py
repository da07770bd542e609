"""What makes a member match its test, beyond flexure. Each effect is worked out from the section's detailing."""
