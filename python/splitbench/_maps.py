"""Linear maps: arrays, SciPy's sparse matrices and linear operators, and those that store no matrix."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._made import LinearMap
from ._types import Vector

#: A LinearMap, a two-dimensional array, or SciPy's sparse matrix or LinearOperator.
MapLike = Any


def count(number: int, name: str = "size") -> int:
    if isinstance(number, bool) or not hasattr(number, "__index__") or operator.index(number) < 1:
        raise ValueError(f"{name} must be a positive whole number, not {number!r}")
    return operator.index(number)


def _has_masked_entries(given: object) -> bool:
    if isinstance(given, list | tuple):
        return any(_has_masked_entries(each) for each in given if type(each) not in (float, int))
    return type(given) is not np.ndarray and isinstance(given, np.ndarray) and bool(np.ma.is_masked(given))


def reals(given: ArrayLike, name: str, *, bounds: bool = False) -> Vector:
    """A copy, of any shape. Only bounds may be infinite."""
    if isinstance(given, list | tuple | np.ndarray) and _has_masked_entries(given):
        raise ValueError(f"{name} has masked entries; fill them in or leave them out")
    array = np.asarray(given)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    if np.isnan(array).any() or not (bounds or np.isfinite(array).all()):
        raise ValueError(f"{name} must hold finite numbers")
    return array.astype(np.float64)


def vector(given: ArrayLike, name: str, size: int | None = None, *, bounds: bool = False) -> Vector:
    """A row or a column; or with a size, one number for every entry."""
    array = reals(given, name, bounds=bounds)
    if array.ndim == 0 and size is not None:
        return np.full(size, array)
    if array.size == 0 or array.size not in array.shape or size not in (None, array.size):
        raise ValueError(f"{name} must have the shape ({size or 'n'},), not {array.shape}")
    return array.ravel()


def picture_size(shape: tuple[int, ...]) -> tuple[int, int, int]:
    if not 1 <= len(shape) <= 3:
        raise ValueError(f"an image has the shape (rows, columns) or (rows, columns, channels), not {shape}")
    rows, columns, channels = (count(side, "a side") for side in (*shape, 1, 1)[:3])
    return rows, columns, channels


def matrix(given: MapLike) -> LinearMap:
    """Whatever takes a map calls this. Arrays are copied; a LinearOperator needs its `rmatvec`."""
    if isinstance(given, LinearMap):
        return given
    shape = np.shape(given)
    if len(shape) != 2 or 0 in shape:
        raise ValueError(f"a matrix must have rows and columns, not the shape {shape}")
    if hasattr(given, "rmatvec"):
        return LinearMap("function_map", shape[0], shape[1], given.matvec, given.rmatvec)
    if not hasattr(given, "tocsc"):
        return LinearMap("dense_matrix", shape[0], reals(given, "a matrix").ravel(order="F"))
    columns = given.tocsc(copy=True)
    columns.sum_duplicates()
    columns.eliminate_zeros()
    return LinearMap("sparse_matrix", *shape, columns.indices, columns.indptr, reals(columns.data, "a matrix"))


def identity(size: int, value: float = 1.0) -> LinearMap:
    """value·I."""
    return LinearMap("identity", count(size), float(reals(value, "value")))


def differences(size: int) -> LinearMap:
    """x[1:] - x[:-1]."""
    return LinearMap("differences", count(size))


def image_gradient(shape: tuple[int, ...]) -> LinearMap:
    """Two differences for each value of an image that x holds in the order "F": downward, and to the right."""
    return LinearMap("image_gradient", picture_size(shape))


def convolution(kernel: ArrayLike, shape: tuple[int, ...]) -> LinearMap:
    """The periodic convolution of a signal, or of each channel of an image that x holds in the order "F"."""
    entries = reals(kernel, "kernel")
    if entries.ndim not in (1, 2) or entries.size == 0:
        raise ValueError(f"kernel must be a vector or a matrix, not of the shape {entries.shape}")
    size = picture_size(shape)
    if size[1] == 1 and entries.size not in entries.shape:
        raise ValueError(f"a signal needs a flat kernel, a row or a column, not one of the shape {entries.shape}")
    if entries.ndim == 1 and entries.size > 1 and min(size[:2]) > 1:
        raise ValueError(
            "a flat kernel does not say which way it blurs an image: give [k] for rows, k[:, None] for columns"
        )
    rows = entries.size if size[1] == 1 else len(np.atleast_2d(entries))
    return LinearMap("convolution", rows, entries.ravel(order="F"), size)


def mask(keep: ArrayLike) -> LinearMap:
    """Sets to 0 the entries where `keep` is 0 or False. An image's mask is taken in the order "F"."""
    return LinearMap("mask", reals(keep, "keep").ravel(order="F"))


def radon_transform(shape: tuple[int, ...], angles: int) -> LinearMap:
    """The sums of an image along parallel lines, at that many angles."""
    return LinearMap("radon_transform", picture_size(shape), count(angles, "angles"))
