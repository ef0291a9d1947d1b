P = {}


def T(name, default):
    return P.get(name, default)
