"""A case as files for people and for other programs. Each writer takes a snapshot and a stream."""
