"""Wording that notes and verdicts share."""


def counted(count: int, noun: str) -> str:
    """Such as "1 link" or "2,220 links"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
