"""The SQLite tables, and reading and writing them."""
