"""The long programs of corpus/programs/, in Python. Usage: programs.py NAME INPUT..."""

import sys
from collections.abc import Callable
from math import sqrt


def tak(x: int, y: int, z: int) -> int:
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) if y < x else z


def fibonacci(n: int) -> int:
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def partition(v: list[int], low: int, high: int) -> int:
    pivot, i = v[high], low
    for j in range(low, high):
        if v[j] < pivot:
            v[i], v[j] = v[j], v[i]
            i += 1
    v[i], v[high] = v[high], v[i]
    return i


def sort(v: list[int], low: int, high: int) -> None:
    if low < high:
        split = partition(v, low, high)
        sort(v, low, split - 1)
        sort(v, split + 1, high)


def quicksort(n: int) -> int:
    v, seed, checksum = [0] * n, 1, 0
    for i in range(n):
        v[i] = seed
        seed = seed * 48271 % 2147483647
    sort(v, 0, n - 1)
    for number in v:
        checksum = (checksum * 31 + number) % 1000000007
    return checksum


def matrices(n: int) -> int:
    a = [i + j for i in range(n) for j in range(n)]
    b = [i - 2 * j for i in range(n) for j in range(n)]
    c = [0] * (n * n)
    for i in range(n):
        for j in range(n):
            total = 0
            for k in range(n):
                total += a[i * n + k] * b[k * n + j]
            c[i * n + j] = total
    return sum(c)


def attract(a: list[float], b: list[float], dt: float) -> None:
    dx, dy, dz = a[0] - b[0], a[1] - b[1], a[2] - b[2]
    square = dx * dx + dy * dy + dz * dz
    scale = dt / (square * sqrt(square))
    pull, push = b[6] * scale, a[6] * scale
    a[3] -= dx * pull
    a[4] -= dy * pull
    a[5] -= dz * pull
    b[3] += dx * push
    b[4] += dy * push
    b[5] += dz * push


def n_body(steps: int) -> int:
    bodies = [[3.0 * k, 0.0, 0.1 * k, 0.0, k / (1.0 + k * k), 0.0, 1.0 / (1.0 + 500.0 * k)] for k in range(5)]
    dt = 0.25
    for _ in range(steps):
        for i in range(5):
            for j in range(i + 1, 5):
                attract(bodies[i], bodies[j], dt)
        for b in bodies:
            b[0] += dt * b[3]
            b[1] += dt * b[4]
            b[2] += dt * b[5]
    return int(bodies[0][0] * 1e6)


PROGRAMS: dict[str, Callable[..., int]] = {
    "tak": tak,
    "fibonacci": fibonacci,
    "quicksort": quicksort,
    "matrices": matrices,
    "n-body": n_body,
}

if __name__ == "__main__":
    print(PROGRAMS[sys.argv[1]](*map(int, sys.argv[2:])))
