"""Routes, accounts and pages."""
