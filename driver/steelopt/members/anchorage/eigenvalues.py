"""Lane code: the greatest eigenvalue of one small symmetric matrix over another."""

from steelopt.simd.compiling import inlined, routine
from steelopt.simd.ops import Real, Reals, sqrt

LEAST = 1e-6  # it is added to every eigenvalue, so that no power underflows


@routine
def greatest_eigenvalue(work: Reals, energy: Reals, size: int) -> Real:
    """From the lower halves of both, which are overwritten. Neither has a negative eigenvalue.

    The 16th root of the sum of the eigenvalues' 16th powers stands for it, and is a little more.
    """
    for i in range(size):
        for j in range(i):
            work[j, i] = work[i, j]
    _factorise(energy, size)
    for _ in range(2):
        _divide_and_transpose(work, energy, size)
    for i in range(size):
        work[i, i] += LEAST
    for _ in range(3):
        for i in range(size):
            for j in range(i + 1):
                entry = 0.0
                for k in range(size):
                    entry += work[i, k] * work[j, k]
                energy[i, j] = energy[j, i] = entry
        work, energy = energy, work
    total = 0.0
    for i in range(size):
        for j in range(size):
            total += work[i, j] * work[i, j]
    return sqrt(sqrt(sqrt(sqrt(total))))


@inlined
def _factorise(matrix: Reals, size: int) -> None:
    """By Cholesky's method, leaving the reciprocals on the diagonal."""
    for i in range(size):
        for j in range(i + 1):
            entry = matrix[i, j]
            for k in range(j):
                entry -= matrix[i, k] * matrix[j, k]
            matrix[i, j] = entry * matrix[j, j] if j < i else 1.0 / sqrt(entry)


@inlined
def _divide_and_transpose(matrix: Reals, factor: Reals, size: int) -> None:
    for i in range(size):
        for j in range(size):
            entry = matrix[i, j]
            for k in range(i):
                entry -= factor[i, k] * matrix[k, j]
            matrix[i, j] = entry * factor[i, i]
    for i in range(size):
        for j in range(i):
            matrix[i, j], matrix[j, i] = matrix[j, i], matrix[i, j]
