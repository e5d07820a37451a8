"""Checked certificates for claims about observers of linear systems."""
