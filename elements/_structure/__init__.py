"""A structure as plain data: its members, their integration points, and what a traced path did to them."""
