"""Whether an observer that fails may be a right one, printed with too few digits."""
