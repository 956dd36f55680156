"""The operators that problems are made of."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._made import Operator
from ._maps import MapLike, count, matrix, vector
from ._types import Vector

_CONSTANTS = ("lipschitz", "one_sided_lipschitz", "strong_monotonicity", "cocoercivity", "scale")
_FLAGS = ("monotone", "gradient", "skew", "normal_cone", "full_domain")


def _size_of(name: str, number: float, *, may_vanish: bool = True) -> float:
    if not (0 <= number < math.inf and (may_vanish or number > 0)):
        raise ValueError(f"{name} must be finite and {'at least' if may_vanish else 'above'} 0, not {number}")
    return float(number)


def _checked_facts(facts: dict[str, Any]) -> dict[str, float | bool]:
    for name, fact in facts.items():
        if name not in _CONSTANTS + _FLAGS:
            raise TypeError(f"unknown fact {name!r}; the facts are {', '.join(_CONSTANTS + _FLAGS)}")
        if not fact >= 0:
            raise ValueError(f"{name} must be at least 0, not {fact}")
    return {name: bool(fact) if name in _FLAGS else float(fact) for name, fact in facts.items()}


def operator(
    size: int,
    *,
    evaluate: Callable[[Vector], ArrayLike] | None = None,
    resolvent: Callable[[float, Vector], ArrayLike] | None = None,
    value: Callable[[Vector], float] | None = None,
    **facts: float | bool,
) -> Operator:
    """An operator T from functions: evaluate(x) is T(x), and resolvent(step, z) is (I + step·T)⁻¹(z).

    `value` is the convex function whose gradient or subdifferential T is, without its constraints. The facts are
    taken on trust, and `splitbench check` tests them: lipschitz, one_sided_lipschitz, strong_monotonicity and
    cocoercivity; monotone, which is the default; gradient, skew, normal_cone and full_domain; and scale, which
    stands in for the Lipschitz constant in the built-in methods' defaults.
    """
    functions = [each for each in (evaluate, resolvent, value) if each is not None]
    if (evaluate is None and resolvent is None) or not all(map(callable, functions)):
        raise TypeError("an operator needs evaluate or resolvent, which are functions")
    stated = _checked_facts({"gradient": value is not None or bool(facts.get("normal_cone"))} | facts)
    return Operator("function_operator", count(size), evaluate, resolvent, value, stated)


def mapping(
    function: Callable[[Vector], ArrayLike],
    size: int,
    *,
    resolvent: Callable[[float, Vector], ArrayLike] | None = None,
    value: Callable[[Vector], float] | None = None,
    **facts: float | bool,
) -> Operator:
    """x ↦ function(x), with the keywords of `operator`. Without a resolvent, an inner solver finds that."""
    return operator(size, evaluate=function, resolvent=resolvent, value=value, **facts)


def restricted_to(T: Operator, domain: str, contains: Callable[[Vector], bool]) -> Operator:
    """T where contains(x). A run that evaluates it elsewhere fails, with `domain` as the words for the set."""
    return Operator("restricted_to", T, domain, contains)


def affine(M: MapLike, offset: ArrayLike = 0.0, **facts: float | bool) -> Operator:
    """x ↦ Mx + offset. Its facts are computed, unless some are stated as for `operator`."""
    linear = matrix(M)
    if not facts and not linear.can_assemble:
        raise ValueError("this map is too large to be analysed: state its facts, such as lipschitz")
    return Operator("affine", linear, vector(offset, "offset", linear.shape[0]), _checked_facts(facts))


def least_squares(A: MapLike, b: ArrayLike) -> Operator:
    """The gradient of ½‖Ax − b‖²."""
    linear = matrix(A)
    return Operator("least_squares", linear, vector(b, "b", linear.shape[0]))


def logistic(M: MapLike) -> Operator:
    """The gradient of Σ log(1 + exp(−(Mx)ᵢ)). Row i of M is a sample times its label, ±1."""
    return Operator("logistic_gradient", matrix(M))


def box(size: int, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> Operator:
    """The normal cone of lower ≤ x ≤ upper, which are numbers or vectors."""
    low, high = vector(lower, "lower", count(size), bounds=True), vector(upper, "upper", size, bounds=True)
    if np.any((low > high) | (low == math.inf) | (high == -math.inf)):
        raise ValueError("the box is empty")
    return (
        Operator("uniform_box", size, low[0], high[0])
        if np.ndim(lower) + np.ndim(upper) == 0
        else Operator("box", low, high)
    )


def isotropic(value: float, offset: ArrayLike) -> Operator:
    """x ↦ value·x + offset."""
    return Operator("isotropic", _size_of("value", value), vector(offset, "offset"))


def zero(size: int) -> Operator:
    """x ↦ 0."""
    return Operator("zero", count(size))


def nonnegative(size: int) -> Operator:
    """The normal cone of x ≥ 0."""
    return box(size, 0)


def ball(size: int, radius: float = 1.0) -> Operator:
    """The normal cone of ‖x‖₂ ≤ radius."""
    return Operator("ball", count(size), _size_of("radius", radius))


def l1_ball(size: int, radius: float = 1.0) -> Operator:
    """The normal cone of ‖x‖₁ ≤ radius."""
    return Operator("l1_ball", count(size), _size_of("radius", radius))


def simplex(size: int, total: float = 1.0) -> Operator:
    """The normal cone of x ≥ 0, Σx = total."""
    return Operator("simplex", count(size), _size_of("total", total, may_vanish=False))


def half_space(normal: ArrayLike, level: float = 0.0) -> Operator:
    """The normal cone of ⟨normal, x⟩ ≤ level."""
    return Operator("half_space", vector(normal, "normal"), vector(level, "level", 1)[0])


def hyperplane(normal: ArrayLike, level: float = 0.0) -> Operator:
    """The normal cone of ⟨normal, x⟩ = level."""
    return Operator("hyperplane", vector(normal, "normal"), vector(level, "level", 1)[0])


def second_order_cone(size: int, group_size: int | None = None) -> Operator:
    """The normal cone of ‖y‖ ≤ t for x = (t, y), or for each consecutive group."""
    return Operator("second_order_cones", count(size), count(size if group_size is None else group_size, "group_size"))


def psd(order: int) -> Operator:
    """The normal cone of the symmetric positive semidefinite matrices."""
    return Operator("psd_cone", count(order, "order"))


def l1(size: int, weight: float = 1.0) -> Operator:
    """The subdifferential of weight·‖x‖₁."""
    return Operator("l1", count(size), _size_of("weight", weight))


def l2(size: int, weight: float = 1.0) -> Operator:
    """The subdifferential of weight·‖x‖₂."""
    return group_l2(size, size, weight)


def group_l2(size: int, group_size: int, weight: float = 1.0) -> Operator:
    """The subdifferential of weight·Σ‖x_g‖₂, over consecutive groups."""
    return Operator("group_l2", count(size), count(group_size, "group_size"), _size_of("weight", weight))


def huber(size: int, weight: float = 1.0, delta: float = 1.0) -> Operator:
    """The gradient of weight·Σh(xᵢ), with h(t) = t²/2 up to |t| = delta and linear beyond."""
    return Operator("huber", count(size), _size_of("weight", weight), _size_of("delta", delta, may_vanish=False))


def hinge(size: int, weight: float = 1.0) -> Operator:
    """The subdifferential of weight·Σ max(0, 1 − xᵢ)."""
    return Operator("hinge", count(size), _size_of("weight", weight))


def entropy(size: int, weight: float = 1.0) -> Operator:
    """The subdifferential of weight·Σ xᵢ log xᵢ."""
    return Operator("entropy", count(size), _size_of("weight", weight, may_vanish=False))


def log_barrier(size: int) -> Operator:
    """The subdifferential of −Σ log xᵢ."""
    return Operator("log_barrier", count(size))


def nuclear(rows: int, columns: int, weight: float = 1.0) -> Operator:
    """The subdifferential of weight·‖X‖*, where x holds X in the order "F"."""
    return Operator("nuclear_norm", count(rows, "rows"), count(columns, "columns"), _size_of("weight", weight))


def log_det(order: int, weight: float = 1.0) -> Operator:
    """The subdifferential of −weight·log det X, for a symmetric positive definite X."""
    return Operator("log_det", count(order, "order"), _size_of("weight", weight, may_vanish=False))


def product(*factors: Operator) -> Operator:
    """(x₁, ..., xₙ) ↦ (T₁x₁, ..., Tₙxₙ)."""
    return Operator("product", list(factors))


def add(first: Operator, *others: Operator) -> Operator:
    """The sum of single-valued operators. For any others, give the problem `terms`."""
    return Operator("sum", [first, *others]) if others else first


def inverse(T: Operator) -> Operator:
    """T⁻¹, for a T with a resolvent."""
    return Operator("inverse", T)


def shifted(T: Operator, shift: ArrayLike) -> Operator:
    """x ↦ T(x − shift)."""
    return Operator("shifted", T, vector(shift, "shift", T.size))
