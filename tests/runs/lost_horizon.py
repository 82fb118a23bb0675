"""A hole that runs into the edge of its grid, where no search can find its horizon."""

LOST = """
spacetime = { dimensions = 4; };
black_holes = ( { mass = 1.0; velocity = [0.8]; } );
grid = { resolution = 16; boxes = ( { upper = [1.0, 1.0]; } ); };
time = { end = 7.0; };
horizons = { every = 1.0; };
"""
