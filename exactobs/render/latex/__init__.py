"""Checked certificates as LaTeX proofs."""

from .audit import audit_document
from .documents import document
from .pdf import compile_pdf

__all__ = ["audit_document", "compile_pdf", "document"]
