"""What was read, assembled into a validated problem."""
