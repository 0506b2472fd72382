"""What the methods and their callers both know of a search's effort."""

TOO_LARGE = "Too large to prove"
LARGE_MAP_NODES = 1000  # Only a map of so many nodes may get a contraction hierarchy.


def usual_seconds(requests: int) -> float:
    """Return the search's time limit where none is given: 20 for 3,000, and 90 for 15,000."""
    return max(5, 2.5 + 7 * requests / 1200)
