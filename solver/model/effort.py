"""What the methods and their callers both know of a search's effort."""

TOO_LARGE = "Too large to prove"


def usual_seconds(requests: int) -> float:
    """The search's time limit where none is given."""
    return max(5, requests / 25)
