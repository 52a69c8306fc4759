"""What the program's exit statuses and warnings become."""
import warnings


class GrazeError(Exception):
    """A run gave no result."""


class InputError(GrazeError, ValueError):
    """The study or an argument has to be changed."""


class Stopped(GrazeError):
    """`max_time` or a signal stopped the run. With a named output, the same call resumes it."""


class GrazeWarning(UserWarning):
    """A warning of the program."""


class IncompleteWarning(GrazeWarning):
    """Curves of the result ended early, or it has doubts."""


# Python would show only the first of equal warnings from a loop. The user's filters come first.
warnings.simplefilter("always", GrazeWarning, append=True)
