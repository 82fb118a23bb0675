"""Set-ups drawn at random, on which the program's error bars are tested."""
