# Every kind of output, at every step of level 0.
constraints = { every = 0.01; };
horizons    = { every = 0.01; };
output      = { fields_every = 0.01; };
