"""Matrices over polynomial rings."""
