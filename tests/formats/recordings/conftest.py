import pytest

from stillhand.formats.recordings import ReadOptions, read_recording


@pytest.fixture
def read(tmp_path):
    """Saves text or bytes as a file, and reads that."""

    def save_and_read(content, name="recording.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_recording(path, ReadOptions(**options))

    return save_and_read
