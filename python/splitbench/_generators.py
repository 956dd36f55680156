"""The states of random generators, saved and put back."""

import contextlib
import pickle
import random
import sys
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np

#: By generator. A library's global one goes by the library's name, so that another process knows it too.
States: TypeAlias = dict[Any, bytes]


def _global_generators() -> dict[str, Any]:
    found = {"numpy.random": np.random.mtrand._rand, "random": random._inst}
    torch = getattr(sys.modules.get("torch"), "default_generator", None)
    return found if torch is None else found | {"torch": torch}


def is_global(thing: object) -> bool:
    return any(thing is each for each in _global_generators().values())


def is_generator(thing: object) -> bool:
    kinds = np.random.BitGenerator, np.random.RandomState, random.Random
    is_torchs = isinstance(thing, getattr(sys.modules.get("torch"), "Generator", ()))
    return is_torchs or (isinstance(thing, kinds) and not isinstance(thing, random.SystemRandom))


def _state_of(generator: Any) -> object:
    if isinstance(generator, np.random.BitGenerator):
        return generator.state
    if isinstance(generator, np.random.RandomState):
        return generator.get_state(legacy=False)
    return generator.getstate() if isinstance(generator, random.Random) else generator.get_state().numpy()


def states_of(generators: Iterable[object] = ()) -> States:
    """With those of the global ones."""
    every = _global_generators() | {each: each for each in generators if not isinstance(each, str)}
    return {key: pickle.dumps(_state_of(generator), protocol=4) for key, generator in every.items()}


def restore(states: States) -> None:
    named = _global_generators()
    for key, saved in states.items():
        generator, state = named.get(key) if isinstance(key, str) else key, pickle.loads(saved)
        if isinstance(generator, np.random.BitGenerator):
            generator.state = state
        elif isinstance(generator, np.random.RandomState):
            generator.set_state(state)
        elif isinstance(generator, random.Random):
            generator.setstate(state)
        elif generator is not None:
            generator.set_state(sys.modules["torch"].from_numpy(state))


def moved_since(states: States) -> States:
    """The present states of those that have changed."""
    return {key: now for key, now in states_of(states).items() if now != states.get(key)}


@contextlib.contextmanager
def starting_from(states: States) -> Iterator[None]:
    """Afterwards, those generators and the global ones are as they were before."""
    before = states_of(states)
    restore(states)
    try:
        yield
    finally:
        restore(before)


def seeded_with_zero() -> States:
    fresh = {"numpy.random": np.random.RandomState(0), "random": random.Random(0)}
    return {name: pickle.dumps(_state_of(generator), protocol=4) for name, generator in fresh.items()}


def global_states() -> States:
    """As they are, but that NumPy's counts as seeded with 0 if nobody has seeded it."""
    bits = _global_generators()["numpy.random"]._bit_generator
    is_unseeded = getattr(bits, "_seed_seq", None) is not None and isinstance(bits, np.random.MT19937)
    return states_of() | ({"numpy.random": seeded_with_zero()["numpy.random"]} if is_unseeded else {})
