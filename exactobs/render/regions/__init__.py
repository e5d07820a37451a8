"""Pictures of where claims hold, for one or two symbols. They are drawn in floating point."""
