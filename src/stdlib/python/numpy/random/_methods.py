"""The methods of generators that no hot loop calls. Their natives find them here by name."""

import warnings

import numpy as np
from numpy.random import MT19937, RandomState

__all__ = []


def _state_of(source):
    if isinstance(source, MT19937):
        key, position = source._get_parts()
        return {"bit_generator": "MT19937", "state": {"key": key, "pos": position}}
    state, increment, has_half, half = source._get_parts()
    inner = {"state": state, "inc": increment}
    return {"bit_generator": "PCG64", "state": inner, "has_uint32": has_half, "uinteger": half}


def _set_attribute(source, name, state):
    kind = type(source).__name__
    if name != "state":
        raise AttributeError(f"attribute {name!r} of {kind!r} objects is not writable")
    if isinstance(state, tuple) and kind == "MT19937":
        state = _from_tuple(state)
    if not isinstance(state, dict):
        raise TypeError("state must be a dict")
    if state.get("bit_generator") != kind:
        raise ValueError(f"state must be for a {kind} {'PRNG' if kind == 'MT19937' else 'RNG'}")
    inner = state["state"]
    if kind == "MT19937":
        source._set_parts(inner["key"], inner["pos"])
    else:
        source._set_parts(inner["state"], inner["inc"], state["has_uint32"], state["uinteger"])


def _from_tuple(state):
    if state[0] != "MT19937":
        raise ValueError("set_state can only be used with legacy MT19937 state instances.")
    has_gauss, gauss = state[3:5] if len(state) > 3 else (0, 0.0)
    inner = {"key": state[1], "pos": state[2]}
    return {"bit_generator": "MT19937", "state": inner, "has_gauss": has_gauss, "gauss": gauss}


# These two take a RandomState's spare normal, and give it back beside their result.
def _get_state(source, spare, legacy=True):
    state = _state_of(source) | {"has_gauss": int(spare is not None), "gauss": 0.0 if spare is None else spare}
    if legacy and isinstance(source, MT19937):
        return ("MT19937", *state["state"].values(), state["has_gauss"], state["gauss"]), spare
    if legacy:
        warnings.warn(
            "get_state and legacy can only be used with the MT19937 BitGenerator. To silence this warning, set `legacy` "
            "to False.",
            RuntimeWarning,
        )
    return state, spare


def _set_state(source, spare, state):
    if isinstance(state, (tuple, list)):
        state = _from_tuple(state)
    elif not isinstance(state, dict):
        raise TypeError("state must be a dict or a tuple.")
    elif "bit_generator" not in state or "state" not in state:
        raise ValueError("state dictionary is not valid.")
    source.state = state
    return None, float(state.get("gauss", 0.0)) if state.get("has_gauss") else None


def _spawn_sources(source, n_children):
    if source.seed_seq is None:
        raise TypeError("The underlying SeedSequence does not implement spawning.")
    return [type(source)(seeds) for seeds in source.seed_seq.spawn(n_children)]


def _spawn(generator, n_children):
    return [type(generator)(source) for source in generator.bit_generator.spawn(n_children)]


def _copy_source(source, memo=None):
    seeds = source.seed_seq
    copy = type(source)(None if seeds is None else type(seeds)(**seeds.state))
    copy.state = source.state
    return copy


def _rebuilt(generator, source):
    copy = type(generator)(source)
    if isinstance(generator, RandomState):
        copy.set_state(generator.get_state(legacy=False))
    return copy


def ___copy__(generator):
    return _rebuilt(generator, generator._bit_generator)


def ___deepcopy__(generator, memo):
    return _rebuilt(generator, _copy_source(generator._bit_generator))


def ___str__(generator):
    return f"{type(generator).__name__}({type(generator._bit_generator).__name__})"


def ___repr__(generator):
    return f"{generator} at 0x{id(generator):X}"


def _permuted(generator, x, *, axis=None, out=None):
    x = np.asarray(x)
    if out is None:
        out = x.copy(order="K")
    elif not isinstance(out, np.ndarray):
        raise TypeError("out must be a numpy array")
    elif out.shape != x.shape:
        raise ValueError("out must have the same shape as x")
    else:
        np.copyto(out, x, casting="safe")
    if axis is not None:
        lanes = np.moveaxis(out, axis, -1)
        for index in np.ndindex(lanes.shape[:-1]):
            generator.shuffle(lanes[index])
    elif out.ndim < 2:
        generator.shuffle(out)
    else:
        order = "F" if out.flags.f_contiguous and not out.flags.c_contiguous else "C"
        items = out.flatten(order)
        generator.shuffle(items)
        out[...] = items.reshape(out.shape, order=order)
    return out


def _factorise(covariance, check_valid, tol, method):
    """A matrix whose product with its own transpose is the covariance."""
    if method not in ("svd", "eigh", "cholesky"):
        raise ValueError("method must be one of {'eigh', 'svd', 'cholesky'}")
    covariance = covariance.astype(np.float64)
    if method == "cholesky":
        return np.linalg.cholesky(covariance)
    if check_valid not in ("warn", "raise", "ignore"):
        raise ValueError("check_valid must equal 'warn', 'raise', or 'ignore'")
    if method == "svd":
        axes, variances, rows = np.linalg.svd(covariance)
        is_valid = np.allclose((rows.T * variances) @ rows, covariance, rtol=tol, atol=tol)
    else:
        variances, axes = np.linalg.eigh(covariance)
        is_valid = not (variances < -tol).any()
    if not is_valid and check_valid == "raise":
        raise ValueError("covariance is not symmetric positive-semidefinite.")
    if not is_valid and check_valid == "warn":
        warnings.warn("covariance is not symmetric positive-semidefinite.", RuntimeWarning)
    return axes * np.sqrt(abs(variances))
