// The part of a Python module that no stencil changes: it finds the arrays' library, checks shapes and runs the work.

/** Cells at a time: enough to hide the cost of a call, and few enough that a routine's temporaries stay in cache. */
const BLOCK = 4096;

export const PYTHON_DRIVER = `class _Library:
    """The functions of an array's own library, by their names in the array API standard."""

    _OLDER = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "atan2": "arctan2", "pow": "power"}

    def __init__(self, array, single):
        owner = type(array).__module__.split(".")[0]
        if hasattr(array, "__array_namespace__"):
            self.module = array.__array_namespace__()
        else:
            self.module = __import__(owner) if owner in ("cupy", "torch") else np
        self.is_single = single and getattr(array, "dtype", None) == self.module.float32
        self.dtype = self.module.float32 if self.is_single else self.module.float64

    def array(self, value):
        # Converted again, an array could lose its place in a record of derivatives.
        if self.module is not np and getattr(value, "dtype", None) == self.dtype:
            return value
        if hasattr(value, "dtype") and self.module is not np and hasattr(self.module, "astype"):
            return self.module.astype(self.module.asarray(value), self.dtype)
        return self.module.asarray(value, dtype=self.dtype)

    def __getattr__(self, name):
        function = getattr(self.module, name if hasattr(self.module, name) else self._OLDER.get(name, name))
        return lambda *args: function(*(self.array(arg) if type(arg) is float else arg for arg in args))


def _boxes(shape):
    """Ranges of indices that cover the shape, about ${BLOCK} cells at a time."""
    if not shape:
        yield ()
        return
    step = max(1, ${BLOCK} // max(1, int(np.prod(shape[1:]))))
    for start in range(0, shape[0], step):
        for rest in _boxes(shape[1:]):
            yield ((start, min(start + step, shape[0])), *rest)


def _run(works, counts, fields, axes=(), margins=(0, 0), listed=0, table=None, constants=()):
    """Gives each output with its entries first. If listed is not 0, the fields have a first axis of that length."""
    xp = _Library(fields[0], len(works) > 1 and all(getattr(f, "dtype", 0) == getattr(fields[0], "dtype", 0) for f in fields))
    fields = [xp.array(field) for field in fields]
    shape = tuple(fields[0].shape)
    if any(tuple(field.shape) != shape for field in fields):
        raise ValueError(f"the arrays differ in shape: {[tuple(field.shape) for field in fields]}")
    if listed and shape[:1] != (listed,):
        raise ValueError(f"the first axis must have {listed} entries, but the shape is {shape}")
    rank = len(shape) - (1 if listed else 0)
    if any(not (len(shape) - rank <= axis < len(shape) or -rank <= axis < 0) for axis in axes):
        raise ValueError(f"the shape {shape} has no cells along the axes {list(axes)}")
    axes = [axis % len(shape) - len(shape) for axis in axes]
    inner = [shape[axis] - (sum(margins) if axis in axes else 0) for axis in range(-rank, 0)]
    if any(inner[axis] <= 0 for axis in axes):
        raise ValueError(f"the axes {axes} of the shape {shape} must be longer than {sum(margins)}")
    if table:
        entries, table, column = table[0], xp.array(table[1]), table[2]
        columns = inner[axes[0]] if axes else table.shape[-1]
        if tuple(table.shape) != (entries, columns):
            raise ValueError(f"the table must have the shape {(entries, columns)}, not {tuple(table.shape)}")

    def work(box):
        def at(field, *offset):
            shifts = dict(zip(axes, (margins[0] + step for step in offset)))
            moved = [(range_, shifts.get(axis, 0)) for axis, range_ in zip(range(-rank, 0), box)]
            return field[(..., *(slice(start + shift, stop + shift) for (start, stop), shift in moved))]

        def entry(k):
            if not axes:
                return table[k, column]
            return table[(k, slice(*box[axes[0]]), *[None] * (-1 - axes[0]))]

        return works[xp.is_single](xp, at, entry, *map(float, constants), *fields)

    if xp.module is not np:
        results = work([(0, length) for length in inner])
        return [xp.stack([xp.broadcast_to(each, tuple(inner)) for each in result]) for result in results]
    outputs = [np.empty((count, *inner), xp.dtype) for count in counts]
    for box in _boxes(inner):
        for output, result in zip(outputs, work(box)):
            for k, each in enumerate(result):
                output[(k, *(slice(*range_) for range_ in box))] = each
    return outputs`.split("\n");
