"""What has been read waits on disk, so that memory does not grow with the book."""

import pickle
from collections import defaultdict
from collections.abc import Iterator
from io import SEEK_END
from tempfile import gettempdir
from typing import IO, Generic, TypeVar

from curves.refusals import Refusal

T = TypeVar("T")


class Spool(Generic[T]):
    """Lists by key. The file must be a private, temporary one: it holds pickles."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._offsets: dict[str, list[int]] = defaultdict(list)

    def add_all(self, items: Iterator[tuple[str, T]]) -> None:
        """All of them, or none if the iterator raises."""
        for key, offset in [(key, self._write(item)) for key, item in items]:
            self._offsets[key].append(offset)

    def keys(self) -> list[str]:
        return sorted(self._offsets)

    def __getitem__(self, key: str) -> list[T]:
        items = []
        for offset in self._offsets[key]:
            self._file.seek(offset)
            items.append(pickle.load(self._file))
        return items

    def _write(self, item: T) -> int:
        try:
            offset = self._file.seek(0, SEEK_END)
            pickle.dump(item, self._file)
            self._file.flush()
        except OSError as fault:
            raise Refusal(
                f"Cannot write to {gettempdir()}: {fault.strerror}. Free some space, or set TMPDIR."
            ) from None
        return offset
