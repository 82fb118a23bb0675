"""The package's one exception, and the exit statuses that it shares with the program."""

SYSTEM_FAILURE, BAD_INPUT, EVOLUTION_FAILED, STOPPED = 1, 2, 3, 4


class Error(Exception):
    """A message for the user, with the status that a script should exit with."""

    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status
