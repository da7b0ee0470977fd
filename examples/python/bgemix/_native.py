"""The crossing into C: checked calls, owned handles, and arrays as the API takes them."""

import ctypes
import enum
import operator
import os
import sys
import warnings
import weakref
from pathlib import Path
from types import FrameType
from typing import Any, Callable, ClassVar, Mapping, Optional, Sequence, Type, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._signatures import SIGNATURES, expand

Reals = NDArray[np.float64]
Integers = NDArray[np.int32]
# The options that a handle was made with, and those before it, as text.
Settings = Mapping[str, str]

# How long the library works before Python gets a chance to raise KeyboardInterrupt.
SLICE_SECONDS = 0.1

_C_TYPES: dict[str, Any] = {
    "status": ctypes.c_int32, "int32": ctypes.c_int32, "int64": ctypes.c_int64,
    "double": ctypes.c_double, "string": ctypes.c_char_p,
}


class Status(enum.IntEnum):
    """The values of Error.status. Later releases of the library may add more."""

    ARGUMENT = 1
    OPTION = 2
    DATA = 3
    GRAPH = 4
    NUMERIC = 5
    MEMORY = 6
    IO = 7
    FORMAT = 8
    LIMIT = 9
    UNDEFINED = 10


class Error(Exception):
    """A call that the library refused. Its handles are as they were."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message, status)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[0])


class InputError(Error, ValueError):
    """An Error that a value given to the library caused."""


def _load() -> ctypes.CDLL:
    """The library that the user names, or the one built with this package, or the system's."""
    own = Path(__file__).with_name("libbgemix.so")
    try:
        return ctypes.CDLL(os.environ.get("BGEMIX_LIBRARY")
                           or (str(own) if own.exists() else "libbgemix.so.1"))
    except OSError as error:
        raise ImportError(f"{error}; install libbgemix, or give its path in BGEMIX_LIBRARY") \
            from None


def _declare(name: str) -> tuple[Any, list[str], str]:
    arguments, result = expand(SIGNATURES[name])
    function = getattr(_library, "bgemix_" + name, None)
    if function is None:
        raise ImportError(f"{_library._name} is older than this package: it lacks bgemix_{name}")
    function.argtypes = [_C_TYPES.get(kind, ctypes.c_void_p) for kind in arguments]
    function.restype = _C_TYPES[result]
    return function, arguments, result


_library = _load()
_functions = {name: _declare(name) for name in SIGNATURES}


def _encode(text: Any) -> bytes:
    encoded = text if isinstance(text, bytes) else str(text).encode()
    if b"\0" in encoded:
        raise ValueError(f"{text!r} holds a NUL character")
    return encoded


def _convert(kind: str, value: Any) -> Any:
    """Refuses what ctypes would let through: a wrapped integer, a cut string, the wrong handle."""
    if kind in ("int32", "int64"):
        if _C_TYPES[kind](operator.index(value)).value != value:
            raise OverflowError(f"{value} does not fit in an {kind}")
        return int(value)
    if kind == "double":
        return float(value)
    if kind == "string":
        return _encode(value)
    if kind == "pointer" or value is None:
        return value.ctypes if isinstance(value, np.ndarray) else value
    if not isinstance(value, Handle) or value.kind != kind:
        raise TypeError(f"expected a {kind} handle, not {type(value).__name__}")
    return value.address


def call(name: str, *values: Any) -> Any:
    """Calls bgemix_`name`, and raises Error for a status that is not BGEMIX_OK."""
    function, arguments, result = _functions[name]
    answer = function(*map(_convert, arguments, values))
    if result == "status" and answer != 0:
        raise (InputError if answer <= Status.GRAPH else Error)(call("last_error"), answer)
    return answer.decode(errors="replace") if isinstance(answer, bytes) else answer


def library_version() -> str:
    """The version of the C library in use."""
    return str(call("version_string"))


def warn(message: str, category: Type[Warning]) -> None:
    """Warns at the first caller outside this package."""
    level = 1
    frame: Optional[FrameType] = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, level)


def constant(choices: Sequence[str], choice: str) -> int:
    """The C constant of one of `choices`, which are in the order of the header."""
    if choice not in choices:
        raise ValueError(f"{choice!r} is not one of {', '.join(choices)}")
    return choices.index(choice)


Result = TypeVar("Result")
Opened = TypeVar("Opened", bound="Handle")


class Handle:
    """Owns a C handle, which the collector frees."""

    kind: ClassVar[str]
    settings: Settings = {}

    def __init__(self, constructor: str, *values: Any) -> None:
        made = ctypes.c_void_p()
        # Registered first, so that an interrupt just after the call cannot leak the handle.
        free = getattr(_library, f"bgemix_{self.kind}_free")
        free.restype = None
        self._free = weakref.finalize(self, free, made)
        self._free.atexit = False
        call(constructor, *values, ctypes.byref(made))
        self.address = made.value

    @classmethod
    def made_by(cls: Type[Opened], constructor: str, *values: Any) -> Opened:
        """The handle that another C function than the class's own makes."""
        handle = cls.__new__(cls)
        Handle.__init__(handle, constructor, *values)
        return handle

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")


def if_defined(compute: Callable[..., Result], *values: Any) -> Optional[Result]:
    """compute(*values), or None if the library says that there is no such quantity."""
    try:
        return compute(*values)
    except Error as error:
        if error.status != Status.UNDEFINED:
            raise
        return None


def real_output(name: str, *values: Any) -> float:
    """Calls a function that ends in `double *`."""
    output = ctypes.c_double()
    call(name, *values, ctypes.byref(output))
    return output.value


def vector_output(dtype: DTypeLike, length: int, name: str, *values: Any) -> NDArray[Any]:
    """Calls a function that ends in a vector to fill."""
    output = np.empty(length, dtype)
    call(name, *values, output, length)
    return output


def matrix_output(dtype: DTypeLike, shape: tuple[int, int], name: str,
                  *values: Any) -> NDArray[Any]:
    """Calls a function that ends in a matrix to fill."""
    output = np.empty(shape, dtype)
    call(name, *values, output, *shape, shape[1], 1)
    return output


def buffer_output(dtype: DTypeLike, name: str, *values: Any) -> NDArray[Any]:
    """Calls a function that ends in (buffer, capacity, size): once to ask, and once to fill."""
    size = ctypes.c_int64()
    call(name, *values, None, 0, ctypes.byref(size))
    output = np.empty(size.value, dtype)
    call(name, *values, output, size.value, ctypes.byref(size))
    return output


def bytes_output(name: str, *values: Any) -> bytes:
    return buffer_output(np.uint8, name, *values).tobytes()


def text_output(name: str, *values: Any) -> str:
    return bytes_output(name, *values)[:-1].decode()


def is_missing(value: Any) -> bool:
    """None, masked, NaN, which differs from itself, or pandas' NA, which refuses to say."""
    try:
        return value is None or value is np.ma.masked or bool(value != value)
    except TypeError:
        return True
    except ValueError:
        return False


def reals(values: Any) -> Reals:
    """An array of doubles, in place if it is one, with NaN for what is masked."""
    if isinstance(values, (list, tuple)) and any(map(np.ma.isMaskedArray, values)):
        values = [reals(row) for row in values]
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.nan, values)  # type: ignore
    if isinstance(values, np.ndarray) and values.dtype == object:
        values = np.where(np.vectorize(is_missing, [bool])(values), np.nan, values)
    if np.iscomplexobj(values):
        raise ValueError("Complex data not supported")
    return np.require(values, np.float64, ["ALIGNED", "ENSUREARRAY"])


def matrix(values: ArrayLike) -> tuple[Any, ...]:
    """A matrix's five arguments. Doubles are passed in place, whatever their strides."""
    array = reals(values)
    if array.ndim != 2:
        raise ValueError(f"expected a matrix, not an array of shape {array.shape}")
    return (array, *array.shape, *(stride // array.itemsize for stride in array.strides))


def vector(values: ArrayLike, dtype: DTypeLike) -> tuple[NDArray[Any], int]:
    """A vector's two arguments."""
    if np.ma.is_masked(values):  # type: ignore
        raise ValueError("expected a vector with nothing masked")
    array = np.ascontiguousarray(values, dtype)
    if array.ndim != 1 or not np.array_equal(array, values, equal_nan=True):
        raise ValueError(f"expected a vector of {array.dtype}")
    return array, len(array)


def raw(content: bytes) -> tuple[bytes, int]:
    """The two arguments of saved bytes."""
    copy = memoryview(content).tobytes()
    return copy, len(copy)


def strings(texts: Optional[Sequence[Any]], count: int) -> Any:
    """An array of `count` C strings, which the API takes without its length."""
    if texts is None:
        return None
    if len(texts) != count:
        raise ValueError(f"expected {count} names, not {len(texts)}")
    return (ctypes.c_char_p * count)(*map(_encode, texts))
