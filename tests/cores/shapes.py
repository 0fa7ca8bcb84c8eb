"""Graphs on which a naive first stage takes quadratic time, each of about `n` records."""

from random import Random


def path(n, size, overlap):
    step = size - overlap
    return [set(range(start, start + size)) for start in range(0, n - size + 1, step)]


def ring(n, size, overlap):
    step = size - overlap
    n -= n % step
    return [{(start + i) % n for i in range(size)} for start in range(0, n, step)]


def unravelling_path(n):
    """2-robust but for one end, where each record that is removed exposes the next separator."""
    return [*path(n, 5, 3), {2, n}]


def bridged_path(n):
    """Cores of ten records, each tied to the next by two wrong records."""
    cores = [set(range(start, start + 10)) for start in range(0, n, 10)]
    return cores + [{start - 1, start} for start in range(10, n, 10)]


def tied_cores(n, wrong):
    """Cores of ten records, with `wrong` records for each that also hold a random core's value."""
    random = Random(0)
    cores = [set(range(start, start + 10)) for start in range(0, n, 10)]
    for _ in range(wrong * len(cores)):
        random.choice(cores).add(random.randrange(n))
    return cores


def hub(n, overlap):
    """One clique of half the records, and small ones that each share a few records with it."""
    small = [
        {*range(i, i + overlap), *range(n // 2 + i, n // 2 + i + 5)} for i in range(0, n // 2, 5)
    ]
    return [set(range(n // 2)), *small]


def hub_of_hidden_cuts(n):
    """Half of the paper's G2, hung many times on one clique: Screen sees none of the cuts."""
    small = [{i + side, n // 2 + i, n // 2 + i + 1} for i in range(0, n // 2, 4) for side in (0, 1)]
    return [set(range(n // 2)), *small]


def path_of_hidden_cuts(n):
    """Two 2-robust wheels at a time share two records of their rims."""
    return [
        {start + 2, start + a, start + b}
        for start in range(0, n, 3)
        for a, b in [(0, 1), (1, 4), (4, 3), (3, 0)]
    ]


def comb(n):
    """A path whose cliques also touch a hub, so that each is exposed by the one before."""
    return [set(range(n // 2)), *({i, n // 2 + i, n // 2 + i + 1} for i in range(n // 2))]
