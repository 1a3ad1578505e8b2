"""A user's file, the same whether it came from a disk or was dropped on a page."""

import os
import stat
from typing import NamedTuple

from handbook_core.basics.errors import HandbookError

MAX_FILE_BYTES = 200_000_000


class UserFile(NamedTuple):
    """A file's name and bytes.

    Attributes
    ----------
    name : str
        The file's name, without its folder.
    data : bytes
        Its contents.
    """

    name: str
    data: bytes

    def __repr__(self) -> str:
        return f"UserFile({self.name!r}, {len(self.data)} bytes)"

    @classmethod
    def load(cls, source: "UserFile | str | os.PathLike[str]") -> "UserFile":
        """Read a file. If it is too large, an error is raised before any of it is read.

        Parameters
        ----------
        source : UserFile or str or path
            A path, or a file that is already loaded. Its size may be up to 200 MB.

        Returns
        -------
        UserFile
            The file's name and bytes.
        """
        if isinstance(source, UserFile):
            refuse_oversized(source.name, len(source.data))
            return source
        from pathlib import Path  # slow to load, and the formulas open no file

        path = Path(source)
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                raise HandbookError(f"{path} is not a file; give the path of a saved file.")
            refuse_oversized(path.name, status.st_size)
            return cls(path.name, path.read_bytes())
        except OSError as error:
            raise HandbookError(f"Cannot read {path}: {error.strerror}. Check the path.") from error

    def sha256(self) -> str:
        """The SHA-256 hash of the contents, which a report gives to identify the file."""
        import hashlib  # slow to load, and only reports need it

        return hashlib.sha256(self.data).hexdigest()


def refuse_oversized(name: str, size_bytes: int) -> None:
    if size_bytes > MAX_FILE_BYTES:
        raise HandbookError(
            f"{name} is {size_bytes / 1e6:.0f} MB, over the limit of {MAX_FILE_BYTES / 1e6:.0f} MB. "
            "Export fewer points, or split it into several files."
        )
