"""The exceptions and warnings. Each carries the command's own message."""


class Error(Exception):
    """The input or an option is bad, or the command failed. It is the base of the other errors."""


class NoModel(Error):
    """No model meets the request: the sample contradicts itself, or needs more states or another order."""


class Stopped(Error):
    """A limit was reached before there was any result."""


class UnknownSymbol(Error):
    """A word has a step that the model cannot read."""


class CommandWarning(UserWarning):
    """The command gave a warning, such as that a file may have been misread."""


class StoppedWarning(CommandWarning):
    """A limit was reached, and the result is the best so far."""
