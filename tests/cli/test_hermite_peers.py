"""Hermite forms against PARI's mathnf."""

import json
import random

import pytest
from harness import gp, parse_plain, plain, product, smith


def noise(rows, cols, bound):
    generator = random.Random(f"{rows} {cols} {bound}")
    return [[generator.randint(-bound, bound) for _ in range(cols)] for _ in range(rows)]


def transposed(matrix):
    return [list(column) for column in zip(*matrix, strict=True)]


def cube_laplacian(k):
    return [[k * (i == j) - (bin(i ^ j).count("1") == 1) for j in range(2**k)] for i in range(2**k)]


MATRICES = {
    "vandermonde": [[i**j % 101 for j in range(101)] for i in range(101)],
    "random": noise(80, 80, 100),
    "long entries": noise(12, 12, 10**60),
    "wide": noise(30, 70, 10),
    "low rank": product(noise(50, 20, 3), noise(20, 40, 4)),
    "repeated columns": [[0, *(x * factor for x in row for factor in (6, 4))] for row in noise(25, 20, 5)],
    "laplacian": cube_laplacian(6),
}


def pari_row_form(matrix):
    """PARI reduces columns, from the last row up, and drops the zero ones."""
    mirrored = ";".join(",".join(map(str, row)) for row in reversed(transposed(matrix)))
    columns = json.loads(gp(f"H = mathnf([{mirrored}], 1)[1]; print([Vecrev(c) | c <- Vecrev(H)])"))
    return columns + [[0] * len(matrix[0])] * (len(matrix) - len(columns))


@pytest.mark.parametrize("name", MATRICES)
def test_both_forms_agree_with_pari(name):
    matrix = MATRICES[name]
    assert parse_plain(smith("hermite", "-", stdin=plain(matrix))) == pari_row_form(matrix)
    columns = parse_plain(smith("hermite", "--columns", "-", stdin=plain(matrix)))
    assert columns == transposed(pari_row_form(transposed(matrix)))
