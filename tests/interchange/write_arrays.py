"""Saves the arrays of tests/readers/saved in this folder, with NumPy, SciPy and, for version 7.3, h5py."""

from pathlib import Path

import h5py
import numpy as np
from scipy import sparse
from scipy.io import savemat

X = np.array([[1, 0, 2, 0], [0, 3, 0, 0], [4, 0, 0, 5], [0, 6, 7, 0], [2, 2, 0, 0], [0, 0, 9, 1]], float)
y = np.array([1.5, -2, 0.25, 4, 0, -3])


def write_numpy() -> None:
    np.save("X.npy", X)
    np.save("y.npy", y)
    np.savez("data.npz", X=X, y=y)
    np.savez_compressed("one.npz", X)
    with open("version-3.npy", "wb") as file:
        np.lib.format.write_array(file, X, version=(3, 0))
    kinds = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"]
    typed = {
        f"{kind}-{name}-{order}": np.array(X if kind[0] == "u" else -X, dtype=end + kind, order=order)
        for kind in kinds
        for name, end, order in [("little", "<", "C"), ("big", ">", "F")]
    }
    np.savez_compressed("types.npz", **typed)
    np.savez_compressed(
        "odd.npz",
        truth=X > 0,
        größe=2.5,
        bounds=[1, np.inf],
        gap=[[1, 2], [np.nan, 3]],
        complex=X * 1j,
        cube=np.ones((2, 3, 4)),
        empty=np.ones((0, 3)),
        words=["a", "b"],
        records=np.zeros(2, dtype=[("shape", "f8")]),
        pickled=np.array([{}, None]),
    )


def write_scipy() -> None:
    for storage in ["csr", "csc", "coo", "dia"]:
        sparse.save_npz(f"{storage}.npz", sparse.coo_matrix(X).asformat(storage))
    sparse.save_npz("bsr.npz", sparse.bsr_matrix(X.astype("f4"), blocksize=(3, 2)))
    savemat("scipy.mat", {"X": X, "y": y, "S": sparse.csc_matrix(X)})
    savemat("version-4.mat", {"note": "text", "X": X, "y": y, "S": sparse.csr_matrix(X), "Z": X * 1j}, format="4")
    grid = np.empty((2, 3), object)
    for i, j in np.ndindex(grid.shape):
        grid[i, j] = (10 * i + j + 11) * X
    mixed = np.array([["text", {"k": sparse.csc_matrix(X), "grid": grid}]], object)
    runs = np.array([[(X,), (-X,)]], [("A", object)])
    many = np.arange(1.0, 2001).astype(object)
    savemat("cells.mat", {"C": grid, "mixed": mixed, "runs": runs, "many": many}, do_compression=True)


def class_name(name: str) -> np.ndarray:
    """With room for a terminator, as MATLAB writes it."""
    return np.array(name, "S16")


def add_variable(group: h5py.Group, name: str, array: np.ndarray, matlab_class: str = "double") -> None:
    dataset = group.create_dataset(name, data=array.T, compression="gzip")
    dataset.attrs["MATLAB_class"] = class_name(matlab_class)


def write_version_73() -> None:
    with h5py.File("hdf5.mat", "w", userblock_size=512) as file:
        add_variable(file, "X", X)
        add_variable(file, "y", y[:, np.newaxis])
        stored = sparse.csc_matrix(X)
        group = file.create_group("S")
        group.attrs.update(MATLAB_class=class_name("double"), MATLAB_sparse=np.uint64(X.shape[0]))
        group.update(data=stored.data, ir=stored.indices.astype("u8"), jc=stored.indptr.astype("u8"))
        group = file.create_group("Problem")
        group.attrs["MATLAB_class"] = class_name("struct")
        add_variable(group, "A", X.astype("i2"), "int16")
        absurd = file.create_dataset("absurd", (10**6, 10**6), "f8", chunks=(10, 10))
        absurd.attrs["MATLAB_class"] = class_name("double")
    add_header("hdf5.mat")


def write_cells_73() -> None:
    """Class names have no terminator here, as in the files of hdf5storage."""

    def classed(item: h5py.HLObject, name: str) -> h5py.HLObject:
        item.attrs["MATLAB_class"] = np.bytes_(name)
        return item

    def matrix(factor: int) -> h5py.Reference:
        return classed(file.create_dataset(f"#refs#/{factor}", data=factor * X.T), "double").ref

    def references(name: str, rows: list[list[h5py.Reference]]) -> h5py.Dataset:
        return file.create_dataset(name, data=np.array(rows, h5py.ref_dtype).T)

    with h5py.File("cells-hdf5.mat", "w", userblock_size=512) as file:
        grid = classed(references("C", [[matrix(10 * i + j) for j in (1, 2, 3)] for i in (1, 2)]), "cell")
        text = classed(file.create_dataset("#refs#/text", data=np.array([[104], [105]], "u2")), "char")
        inner = classed(file.create_group("#refs#/inner"), "struct")
        inner.update(k=file[matrix(1)], grid=grid)
        classed(references("mixed", [[text.ref, inner.ref]]), "cell")
        classed(file.create_group("runs"), "struct")
        references("runs/A", [[inner["k"].ref, matrix(-1)]])
        classed(file.create_group("handle"), "function_handle")
        table = classed(file.create_dataset("table", data=np.ones((6, 1), "u4")), "table")
        table.attrs["MATLAB_object_decode"] = 3
        file["link"] = h5py.ExternalLink("hdf5.mat", "X")
        file.create_dataset("outside", (2, 2), "f8", external=[("X.npy", 128, 32)])
        file.create_dataset("lzf", data=X, compression="lzf")
    add_header("cells-hdf5.mat")


def add_header(name: str) -> None:
    with Path(name).open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


write_numpy()
write_scipy()
write_version_73()
write_cells_73()
