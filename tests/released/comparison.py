"""Compare a description of today's geodren with a release's.

A description is nested JSON. A mapping may gain keys, a list is a set that may gain members, and
any other value must stay as it is. The keys named below follow rules of their own.
"""

REQUIRED = "must give"  # may only shrink
POSITIONAL = "in order"  # may only grow at its end
UNPACKED = "unpacks as"  # may not even grow, which would break `head, flow = formula(...)`
LOW, HIGH = "at least", "at most"  # may only widen; a missing bound is no bound
CHOICES = "one of"  # may grow, or give way to free text


def breaks(released, current, path=()):
    """Return a sentence for each thing in `released` that has gone from `current`, or changed."""
    where, key = " > ".join(path), path[-1] if path else None
    if isinstance(released, dict) and isinstance(current, dict):
        return list(_in_mapping(released, current, path))
    if key == POSITIONAL:
        kept = current[: len(released)] == released
    elif key != UNPACKED and isinstance(released, list) and isinstance(current, list):
        return [f"{where}: {each} is gone" for each in released if each not in current]
    else:
        kept = current == released
    return [] if kept else [f"{where}: was {released!r}, is {current!r}"]


def _in_mapping(released, current, path):
    where = " > ".join(path)
    for name in current.get(REQUIRED, ()):
        if name not in released.get(REQUIRED, ()):
            yield f"{where}: {name} is now required"
    for key, tighter in ((LOW, max), (HIGH, min)):
        old, new = released.get(key), current.get(key)
        if new is not None and (old is None or tighter(old, new) != old):
            yield f"{where}: must now be {key} {new}"
    for key, value in released.items():
        if key in (REQUIRED, LOW, HIGH) or (key == CHOICES and key not in current):
            continue
        if key in current:
            yield from breaks(value, current[key], (*path, key))
        else:
            yield f"{' > '.join((*path, key))} is gone"
