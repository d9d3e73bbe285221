"""The uploads that have not yet become cases. They live in the data folder, and not for long."""

import shutil
import time
from pathlib import Path

from stillhand.acquisition.imports.upload import Upload
from stillhand.errors import ConflictError, NotFoundError, StorageError

_KEPT_S = 2 * 3600
_MAX_WAITING = 20
# The upload, its samples, and the same again in the database, with room left for a recording.
_SPACE_PER_BYTE = 3
_SPARE_BYTES = 500_000_000


class ImportDesk:
    def __init__(self, data_folder: Path) -> None:
        self._folder = data_folder / "imports"
        self._uploads: dict[str, Upload] = {}
        shutil.rmtree(self._folder, ignore_errors=True)

    def begin(self, file_name: str, owner: str) -> Upload:
        for upload in list(self._uploads.values()):
            if time.monotonic() - upload.touched_s > _KEPT_S:
                self.discard(upload)
        waiting = [one for one in list(self._uploads.values()) if one.state.stage != "stored"]
        if len(waiting) >= _MAX_WAITING:
            own = [one for one in waiting if one.owner == owner and one.state.stage != "storing"]
            if not own:
                raise ConflictError("Too many files are waiting to be imported. Try again later.")
            self.discard(min(own, key=lambda one: one.touched_s))
        try:
            upload = Upload(self._folder, file_name, owner)
        except OSError as error:
            raise unwritable(error) from error
        self._uploads[upload.state.id] = upload
        return upload

    def find(self, import_id: str) -> Upload:
        if upload := self._uploads.get(import_id):
            upload.touched_s = time.monotonic()
            return upload
        raise NotFoundError("That upload is no longer on the server. Choose the file again.")

    def discard(self, upload: Upload) -> None:
        self._uploads.pop(upload.state.id, None)
        upload.discard()

    def require_space(self, size_bytes: int) -> None:
        free_bytes = shutil.disk_usage(self._folder.parent).free
        if free_bytes < _SPACE_PER_BYTE * size_bytes + _SPARE_BYTES:
            raise StorageError(
                f"The disk has {free_bytes / 1e9:.1f} GB free, too little to import this file and "
                "still record. Free some space first."
            )


def unwritable(error: OSError) -> StorageError:
    return StorageError(
        f"The upload cannot be saved ({error.strerror}). Free some disk space, then try again."
    )
