"""An array library that is not NumPy: it has the array API standard's names, and refuses to be converted."""

import operator
import types

import numpy as np

STANDARD = """abs acos asin atan atan2 broadcast_to cos cosh exp floor log log2 log10 logical_and logical_not logical_or
maximum minimum pow reshape sign sin sinh sqrt stack tan tanh where""".split()
IN_NUMPY = {"acos": "arccos", "asin": "arcsin", "atan": "arctan", "atan2": "arctan2", "pow": "power"}


class Foreign:
    def __init__(self, plain):
        self.plain = np.asarray(plain)
        self.dtype, self.shape = self.plain.dtype, self.plain.shape

    def __array_namespace__(self):
        return LIBRARY

    def __array__(self, *_, **__):
        raise TypeError("this array stays on its device")


def plain(value):
    assert not isinstance(value, np.ndarray), "an array of NumPy's among foreign ones"
    return [*map(plain, value)] if isinstance(value, list) else getattr(value, "plain", value)


def lifted(function):
    def call(*args, **options):
        # Older NumPy widens an array of no axes that meets a Python number. The standard does not.
        narrow = all(arg.dtype != np.float64 for arg in args if isinstance(arg, Foreign))
        given = [np.float32(arg) if narrow and type(arg) is float and len(args) > 1 else plain(arg) for arg in args]
        return Foreign(function(*given, **options))

    return call


for name in "add sub mul truediv pow neg lt le gt ge eq getitem".split():
    operation = getattr(operator, name)
    setattr(Foreign, f"__{name}__", lifted(operation))
    setattr(Foreign, f"__r{name}__", lifted(lambda a, b, operation=operation: operation(b, a)))

LIBRARY = types.SimpleNamespace(
    float32=np.float32,
    float64=np.float64,
    asarray=lifted(np.asarray),
    astype=lifted(lambda array, dtype: array.astype(dtype)),
    **{name: lifted(getattr(np, IN_NUMPY.get(name, name))) for name in STANDARD},
)
