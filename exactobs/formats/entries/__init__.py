"""Decimal numerals: their exact values, and the numbers that rounded ones stand for."""
