"""The package's one exception, and the exit statuses that it shares with the program."""

SYSTEM_FAILURE, BAD_INPUT, EVOLUTION_FAILED, STOPPED = 1, 2, 3, 4


class Error(Exception):
    """A message for the user, with the status that a script should exit with."""

    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status

    @property
    def spares_other_runs(self) -> bool:
        """Whether a script can go on to its next run."""
        return self.status in (BAD_INPUT, EVOLUTION_FAILED)


def raise_together(problems: list[Error]) -> None:
    """Raises one error for all of these, if there are any."""
    if problems:
        raise Error("; ".join(map(str, problems)), problems[0].status)
