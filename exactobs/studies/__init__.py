"""Studies built on the API: the audit of the paper, and the hunt for counterexamples."""
