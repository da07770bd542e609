"""Write files whole or not at all. What is already there is replaced only once everything new is complete."""

import errno
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX = ".fibersec-writing-"
# By age, since the writer of a younger folder may be alive, and on another machine.
_ABANDONED_AFTER_SECONDS = 24 * 3600


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A folder to write in, whose files are moved to the real one if all goes well."""
    folder.mkdir(parents=True, exist_ok=True)
    _clear_abandoned(folder)
    with tempfile.TemporaryDirectory(prefix=_PREFIX, dir=folder) as temporary:
        staging = Path(temporary)
        yield staging
        written = files_in(staging)
        for path in written:
            (folder / path).parent.mkdir(exist_ok=True)
            if (folder / path).is_dir():
                raise IsADirectoryError(errno.EISDIR, "a folder is in the way", str(folder / path))
        try:
            _move(written, staging, folder)
        except KeyboardInterrupt:  # half of each run would be worse than either
            _move(files_in(staging), staging, folder)
            raise


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """Where to write the file instead. Any that its writer puts beside it are moved too."""
    with staged(path.parent) as staging:
        yield staging / path.name


def write_whole(path: Path, text: str) -> None:
    """Into a folder that exists."""
    path.parent.stat()
    with staged_file(path) as draft:
        draft.write_text(text, encoding="utf-8")


def files_in(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def _move(paths: set[Path], source: Path, target: Path) -> None:
    for path in paths:
        (source / path).replace(target / path)


def _clear_abandoned(folder: Path) -> None:
    """What a killed run left behind."""
    for path in folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - path.lstat().st_mtime > _ABANDONED_AFTER_SECONDS:
                shutil.rmtree(path)
