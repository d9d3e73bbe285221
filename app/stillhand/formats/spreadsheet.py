"""Keeping typed text from running as a formula when a spreadsheet opens one of our files."""

import re

# Apostrophes already in front count too, so that every text comes back as it was typed.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def guard_text(text: str) -> str:
    """For cells of text only: a number such as -2 must stay a number."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_text(cell: str) -> str:
    """Undoes `guard_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
