"""What a laboratory would report of a member, worked out from its plain history."""
