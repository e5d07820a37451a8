"""Problem files as text, and files written safely."""
