"""The API, one module per subject. Routes fetch, delegate and return."""
