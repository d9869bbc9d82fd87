# Writes NumPy's files for arrays.test.ts: the variables a and b on 3x2 cells of width 1.
import io
import zipfile

import numpy as np

j, i = np.mgrid[0:2, 0:3]
a, b = 1.0 + i + 10 * j, 2.0 - i
both = np.stack([a, b], axis=-1)
x, y = np.arange(3) + 0.5, np.arange(2) + 0.5

fields = [("t", "f4"), ("b [m]", "i2"), ("note", "U3"), ("a", "f8"), ("vector", "f8", (2,)), ("it's", "M8[s]")]
record = np.zeros((2, 3), fields)
record["a"], record["b [m]"] = a, b
np.save("selected.npy", record[["b [m]", "a"]])
np.save("aligned.npy", record.astype(np.dtype(fields, align=True)))

np.savez("named.npz", b=b.astype("i4"), a=np.asfortranarray(a), time=0.5, notes=np.array([None]))
np.savez_compressed("deflated.npz", a=a, b=b)
np.savez("one.npz", both)
np.savez("one-of-several.npz", x=x, y=y, state=both, time=0.5)
np.savez("structured.npz", record)
np.savez("positions.npz", a, b)
np.savez("axes.npz", a=a[::-1], b=b[::-1], y=y[::-1], x=x)
np.savez("faces.npz", a=a, b=b, x=np.arange(4), y=np.arange(3))
np.savez("mesh.npz", a=a[:, ::-1], b=b[:, ::-1], X=2.5 - i, Y=0.5 + j)
np.savez("square.npz", a=np.eye(2), b=np.eye(2), x=y, y=y)

np.save("swapped.npy", both.swapaxes(0, 1))
np.save("variables-first.npy", np.stack([a, b, a, b]))
np.save("nodes.npy", np.ones((3, 4, 2)))
np.savez("transposed.npz", a=a.T, b=b.T)
np.savez("lacking.npz", a=a, c=b)
np.savez("short.npz", x=x, state=a)
np.savez("unknown.npz", c=a, d=b)
np.savez("deep.npz", a=both, b=b)
np.savez("objects.npz", a=a.astype(object), b=b)
np.savez_compressed("huge.npz", a=np.zeros((1000, 1000)), b=b)
np.savez_compressed("wide.npz", np.zeros((2, 3), [("a", "f8"), ("b", "f8"), ("c", "V1000000")]))

with zipfile.ZipFile("tail.npz", "w", zipfile.ZIP_DEFLATED) as archive:
    contents = io.BytesIO()
    np.save(contents, both)
    archive.writestr("arr_0.npy", contents.getvalue() + bytes(8_000_000))

# What an archive above 4 GB has: sizes and offsets in Zip64 fields, and a Zip64 directory.
zipfile.ZIP64_LIMIT = 100
np.savez_compressed("zip64.npz", a=a, b=b)
