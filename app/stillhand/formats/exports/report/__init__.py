"""The `pdf` export: a one-page summary, then the record in detail."""

from stillhand.formats.exports.report.document import write_pdf

__all__ = ["write_pdf"]
