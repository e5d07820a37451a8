"""Claims with symbols or constants: the same rules, run once in each case of a tree.

Read it in this order. Arithmetic: ring, enclosures. Text: grammar, names. What a case shows:
signs, case, emptiness. Its matrices: matrices, routh. The driver: tree.
"""
