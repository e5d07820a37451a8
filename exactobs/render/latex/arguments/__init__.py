"""Arguments that the proofs of several claims share, each with the facts that it rests on."""
