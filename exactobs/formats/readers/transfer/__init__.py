"""Transfer functions: as people type them, as scripts build them, and as libraries hold them."""
