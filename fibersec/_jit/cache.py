"""Compiled code on disk. A cache that is damaged or cannot be written costs time, and never an answer."""

import hashlib
import pickle
import uuid
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

import numba
from numba.core import config
from numba.core.caching import CompileResultCacheImpl, FunctionCache, NullCache
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from fibersec._base.errors import FibersecWarning

_CHECKSUM_BYTES = 32
# numba's settings that change the code. Its own key has only those that choose the processor's instructions.
_SETTINGS = "BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT"


def cache_for(function: Callable[..., Any]) -> Any:
    """In the first folder that can be written: NUMBA_CACHE_DIR, beside the source, or the user's cache."""
    try:
        return _Cache(function)
    except RuntimeError as error:
        if "no locator available" not in str(error):  # numba's words for "no folder can be written"
            raise
        return _NoCache()


def rename_for_sources(function: Callable[..., Any]) -> None:
    """Key the cache on every source file in the function's folder, and in those that it calls into.

    numba watches only the function's own file, and would run stale code after a callee in another file changed.
    It names cache files and symbols after `__qualname__`, so a digest there keeps the versions apart.
    """
    function.__qualname__ += "_" + _digest(Path(function.__code__.co_filename).parent)


@cache
def _digest(folder: Path) -> str:
    jit = Path(__file__).parent
    engine = jit.parent / "_engine"
    # The engine's folders call each other. The members' kernel calls their formulation, and both call the engine.
    members = folder.name in ("_kernel", "_formulation")
    linked = [engine] * (members or folder.is_relative_to(engine)) + [folder.with_name("_formulation")] * members
    sources = {*folder.glob("*.py"), *(source for each in (jit, *linked) for source in each.rglob("*.py"))}
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(sources))).hexdigest()[:12]


def processor() -> str:
    """A digest of the system and the instructions that code is compiled for, which settle its round-off."""
    return hashlib.sha256(repr(cpu_target.target_context.codegen().magic_tuple()).encode()).hexdigest()[:16]


class _PlainProbe:
    """Tries a folder once. numba uses `tempfile`, which on Windows retries almost for ever."""

    get_cache_path: Callable[[], str]

    def ensure_cache_path(self) -> None:
        folder = Path(self.get_cache_path())
        folder.mkdir(parents=True, exist_ok=True)
        (probe := folder / f"probe-{uuid.uuid4().hex[:8]}").touch()
        with suppress(OSError):  # a virus scanner may have it open
            probe.unlink()


class _Locating(CompileResultCacheImpl):  # type: ignore[misc,unused-ignore]
    _locator_classes: ClassVar[Any] = [
        type(each.__name__, (_PlainProbe, each), {}) for each in CompileResultCacheImpl._locator_classes
    ]


class _Cache(FunctionCache):  # type: ignore[misc,unused-ignore]
    _impl_class: Any = _Locating

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stem = Path(self.cache_path, self._impl.filename_base)
        self._cache_file: Any = _Entries(stem, self._impl.locator.get_source_stamp())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first load all that it needs to compile, which takes longer than most analyses do."""
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except OSError as error:
            _warn_once(error.strerror or str(error))


class _NoCache(NullCache):  # type: ignore[misc,unused-ignore]
    def save_overload(self, sig: Any, cres: Any) -> None:
        _warn_once("no cache folder can be written")


class _Entries:
    """A file for each version of a function, named after its key and led by its checksum.

    numba's own files are numbered in a shared index, so two processes can give one number to different code.
    """

    def __init__(self, stem: Path, stamp: object) -> None:
        self._stem, self._stamp = stem, stamp

    def load(self, key: object) -> Any:
        try:
            stored = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(content).digest() != checksum:
            return None
        if b"NRT_" in content:  # it calls numba's memory manager, which is otherwise not started
            rtsys.initialize(cpu_target.target_context)
        stored_key, code = pickle.loads(content)
        return code if stored_key == key else None

    def save(self, key: object, code: object) -> None:
        path, content = self._path(key), dumps((key, code))
        partial = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
        try:
            partial.write_bytes(hashlib.sha256(content).digest() + content)
            partial.replace(path)
        finally:
            with suppress(OSError):
                partial.unlink()

    def _path(self, key: object) -> Path:
        settings = [getattr(config, name) for name in _SETTINGS]
        name = hashlib.sha256(repr((numba.__version__, settings, self._stamp, key)).encode()).hexdigest()[:16]
        return Path(f"{self._stem}.{name}.nbc")


@cache
def _warn_once(cause: str) -> None:
    advice = "so the next run will compile it again; set NUMBA_CACHE_DIR to a folder with room to write"
    warnings.warn(f"compiled code could not be saved ({cause}), {advice}.", FibersecWarning, stacklevel=2)
