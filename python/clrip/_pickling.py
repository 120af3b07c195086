"""Pickles the functions and values of a script or a notebook, so that they behave alike in a worker."""

import dis
import functools
import io
import operator
import random
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any

import cloudpickle
import numpy.random

CachedFunction: Any = type(functools.cache(len))


def is_importable(value: Any) -> bool:
    module = sys.modules.get(getattr(value, "__module__", None) or "__main__")
    name = getattr(value, "__qualname__", "")
    return module is not None and module.__name__ != "__main__" and getattr(module, name, None) is value


def code_objects_in(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from code_objects_in(constant)


def globals_used_by(function: types.FunctionType) -> dict[str, Any]:
    codes = list(code_objects_in(function.__code__))
    steps = [step for code in codes for step in dis.get_instructions(code)]
    read = {step.argval for step in steps if step.opname.endswith("_GLOBAL") or step.opname == "LOAD_NAME"}
    names = [name for code in codes for name in code.co_names]
    return {name: function.__globals__[name] for name in names if name in read and name in function.__globals__}


def seeded_generator(name: str) -> Any:
    """The generator behind the functions of `random` or `numpy.random`, which each run seeds."""
    return operator.attrgetter("shuffle.__self__")(sys.modules[name])


SEEDED = {id(seeded_generator(module.__name__)): module.__name__ for module in (random, numpy.random)}


def _cached(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    return functools.lru_cache(**options)(function)


class Pickler(cloudpickle.CloudPickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        # After "from random import shuffle", a copy of the generator would escape the run's seed.
        if id(value) in SEEDED:
            return seeded_generator, (SEEDED[id(value)],)
        if isinstance(value, CachedFunction) and not is_importable(value):
            return _cached, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, functools.cached_property):
            return type(value), (value.func,), {"attrname": value.attrname}
        return super().reducer_override(value)

    @classmethod
    def dumps(cls, value: Any) -> bytes:
        with io.BytesIO() as file:
            cls(file).dump(value)
            return file.getvalue()
