"""Instances, cost functions, tours and instance files."""
