"""Collisions with known answers, on which the program's error bars are calibrated and tested."""
