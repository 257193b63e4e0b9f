"""Filling a buffer by block copies, which are fast and leave no garbage."""


def doublings(buffer: bytearray, start: int, end: int) -> "list[tuple[memoryview, memoryview]]":
    """The target and source of each copy that repeats the first ``start`` bytes up to ``end``."""
    view, copies = memoryview(buffer)[:end], []
    while start < end:
        target = view[start : 2 * start]
        copies.append((target, view[: len(target)]))
        start *= 2
    return copies
