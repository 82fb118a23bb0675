"""The commands that pip installs. They stay in the Python that has the package."""

from functools import partial

from .start import start

convergence = partial(start, "convergence", may_hand_over=False)
plot = partial(start, "plot", may_hand_over=False)
render = partial(start, "render", may_hand_over=False)
reproduce = partial(start, "reproduce", may_hand_over=False)
sweep = partial(start, "sweep", may_hand_over=False)
