"""What is known of particular libraries: which cannot be forked, and the settings that change their numbers."""

import contextlib
import importlib
import sys
from typing import Any

import numpy as np

#: A forked process would wait for ever for their threads or their device.
_UNFORKABLE = ("jax", "torch", "numba", "sklearn", "tensorflow", "cupy", "polars")


def unforkable() -> list[str]:
    """Those that have been imported."""
    return [name for name in _UNFORKABLE if name in sys.modules]


def settings() -> dict[str, Any]:
    found: dict[str, Any] = {"numpy": np.geterr()}
    if jax := sys.modules.get("jax"):
        found["jax"] = {name: value for name, value in jax.config.values.items() if isinstance(value, bool | int | str)}
    if torch := sys.modules.get("torch"):
        found["torch"] = str(torch.get_default_dtype()).removeprefix("torch."), torch.is_grad_enabled()
    if sklearn := sys.modules.get("sklearn"):
        found["sklearn"] = sklearn.get_config()
    return found


def apply(found: dict[str, Any]) -> None:
    """Those of another process."""
    np.seterr(**found["numpy"])
    if "jax" in found:
        config = importlib.import_module("jax").config
        for name, value in found["jax"].items() - settings()["jax"].items():
            with contextlib.suppress(AttributeError):  # of a part of JAX that is not imported
                config.update(name, value)
    if "torch" in found:
        torch = importlib.import_module("torch")
        torch.set_default_dtype(getattr(torch, found["torch"][0]))
        torch.set_grad_enabled(found["torch"][1])
    if "sklearn" in found:
        importlib.import_module("sklearn").set_config(**found["sklearn"])


def precision() -> tuple[bool, str]:
    """For a fingerprint, so the same for a library that is not imported as for its defaults."""
    found = settings()
    return bool(found.get("jax", {}).get("jax_enable_x64")), found.get("torch", ["float32"])[0]
