"""Numba's typed containers are plain ones here, as they are in Numba with its compiler off."""


def List(iterable=(), *, lsttype=None, allocated=0):
    return list(iterable)


def Dict(items=(), *, dcttype=None, n_keys=0):
    return dict(items)


List.empty_list = lambda item_type, allocated=0: []
Dict.empty = lambda key_type, value_type, n_keys=0: {}
