"""A bucket for DuckDB, through `pyarrow.fs`. DuckDB's own way is an extension to be downloaded."""

import threading
from typing import Any

from grouplink_core.errors import GrouplinkError

try:
    from fsspec.implementations.arrow import ArrowFSWrapper
except ImportError as missing:
    raise GrouplinkError(
        "A bucket as --storage needs fsspec. Run: pip install 'grouplink[dask]'"
    ) from missing


class RunFolder(ArrowFSWrapper):  # type: ignore[misc]
    """The files of one folder, as storage://run/NAME."""

    protocol, cachable = "storage", False

    @classmethod
    def _strip_protocol(cls, path: str) -> str:
        return path.rpartition("/")[2]

    def _open(self, path: str, mode: str = "rb", **options: Any) -> Any:
        if mode == "rb":
            return SharedFile(self.fs.open_input_file(path))
        return super()._open(path, mode, **options)


class SharedFile:
    """Several of DuckDB's threads seek and read in one open file, so each has its own place."""

    def __init__(self, file: Any) -> None:
        self._file, self._own = file, threading.local()
        self.size: int = file.size()

    def tell(self) -> int:
        return int(getattr(self._own, "place", 0))

    def seek(self, place: int, whence: int = 0) -> int:
        self._own.place = place + (0, self.tell(), self.size)[whence]
        return self.tell()

    def read(self, size: int = -1) -> bytes:
        data: bytes = self._file.read_at(self.size if size < 0 else size, self.tell())
        self.seek(len(data), 1)
        return data

    def close(self) -> None:
        self._file.close()
