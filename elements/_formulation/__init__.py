"""Compiled mechanics: sections, the force-based beam, its transformation, and springs."""
