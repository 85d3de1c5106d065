"""How results look in Jupyter and IPython. Long numbers, lists and matrices are abridged; `repr` never is."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, Protocol, TypeVar

from . import _core

MOST_DIGITS = 30
END_DIGITS = 8
MOST_ITEMS = 12
MOST_LETTERS = 60
GREEK = (
    "alpha|beta|gamma|delta|epsilon|varepsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|"
    "varphi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega"
)

Result = TypeVar("Result", bound=type)


class Printer(Protocol):
    """IPython's pretty printer."""

    def text(self, obj: str) -> object: ...


def _ends(number: int) -> tuple[str, str, int]:
    """The first digits with the sign, the last digits, and how many there are. Python may refuse to spell them all."""
    size = abs(number)
    dropped = int((size.bit_length() - 1) * math.log10(2)) - END_DIGITS
    head = str(size // 10**dropped)
    return "-" * (number < 0) + head[:END_DIGITS], str(size % 10**END_DIGITS).zfill(END_DIGITS), dropped + len(head)


def number_text(number: int) -> str:
    return str(number) if abs(number) < 10**MOST_DIGITS else "{}...{} ({} digits)".format(*_ends(number))


def number_latex(number: int) -> str:
    if abs(number) < 10**MOST_DIGITS:
        return str(number)
    return r"\underbrace{{{}\ldots {}}}_{{{}\text{{ digits}}}}".format(*_ends(number))


def _shown(count: int) -> list[int | None]:
    """The indices to show, with None for the gap."""
    if count <= MOST_ITEMS:
        return list(range(count))
    end = MOST_ITEMS // 2 - 1
    return [*range(end), None, *range(count - end, count)]


def _abridged(items: Sequence[Any], spell: Callable[[Any], str], gap: str) -> list[str]:
    return [gap if k is None else spell(items[k]) for k in _shown(len(items))]


def _runs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    return [(number, sum(1 for _ in run)) for number, run in groupby(numbers)]


def group_text(free_rank: int, torsion: Sequence[int]) -> str:
    def summand(run: tuple[int, int]) -> str:
        cyclic = f"Z/{number_text(run[0])}"
        return cyclic if run[1] == 1 else f"({cyclic})^{run[1]}"

    free = [] if free_rank == 0 else ["Z" if free_rank == 1 else f"Z^{free_rank}"]
    return " + ".join(free + _abridged(_runs(torsion), summand, "...")) or "0"


def group_latex(free_rank: int, torsion: Sequence[int]) -> str:
    def summand(run: tuple[int, int]) -> str:
        cyclic = r"\mathbb{Z}/" + number_latex(run[0])
        return cyclic if run[1] == 1 else f"({cyclic})^{{{run[1]}}}"

    free = [] if free_rank == 0 else [r"\mathbb{Z}" + ("" if free_rank == 1 else f"^{{{free_rank}}}")]
    return r" \oplus ".join(free + _abridged(_runs(torsion), summand, r"\cdots")) or "0"


def matrix_latex(rows: int, cols: int, entry: Callable[[int, int], int]) -> str:
    def cell(i: int | None, j: int | None) -> str:
        if i is None:
            return r"\ddots" if j is None else r"\vdots"
        return r"\cdots" if j is None else number_latex(entry(i, j))

    body = r" \\ ".join(" & ".join(cell(i, j) for j in _shown(cols)) for i in _shown(rows if cols else 0))
    is_plain = 0 < min(rows, cols) <= max(rows, cols) <= MOST_ITEMS
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}" + ("" if is_plain else rf"_{{{rows} \times {cols}}}")


def _label_latex(label: object) -> str:
    """A name may hold anything. Greek letters are drawn, other signs are escaped outside the text, where MathJax
    reads escapes, and what a notebook would act on becomes a question mark."""
    pieces = re.split(
        rf"(\\(?:{GREEK})(?![A-Za-z])|[\\{{}}%&#~_^])", re.sub(r"[$<>\x00-\x1f]", "?", _label_text(label))
    )
    signs = {"\\": r"\backslash", "~": r"\sim", "^": r"\wedge", "{": r"\lbrace", "}": r"\rbrace"}

    def sign_latex(sign: str) -> str:
        return "{" + signs.get(sign, sign if len(sign) > 1 else "\\" + sign) + "}"

    return "".join(sign_latex(piece) if k % 2 else rf"\texttt{{{piece}}}" for k, piece in enumerate(pieces) if piece)


def _label_text(label: object) -> str:
    text = label if isinstance(label, str) and label.isprintable() else repr(label)
    return text if len(text) <= MOST_LETTERS else text[:MOST_LETTERS] + "..."


def _sum_latex(terms: dict[Any, int]) -> str:
    def term(item: tuple[Any, int]) -> str:
        return {1: "", -1: "-"}.get(item[1], number_latex(item[1]) + r"\,") + _label_latex(item[0])

    return " + ".join(_abridged(list(terms.items()), term, r"\cdots")).replace("} + -", "} - ") or "0"


def basis_latex(group: tuple[int, list[int]], cycles: list[dict[Any, int]]) -> str:
    lines = [group_latex(*group), *_abridged(cycles, _sum_latex, r"\vdots")]
    return r"$\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}$"


def _fields(result: Any) -> list[tuple[str, Any]]:
    return [(name, value) for name, value in result._asdict().items() if value is not None]


def _latex(value: Any) -> str:
    if isinstance(value, float) and value == math.inf:
        return r"\infty"
    if isinstance(value, int):
        return number_latex(value)
    if isinstance(value, str):
        return _label_latex(value)
    if isinstance(value, dict):
        return _sum_latex(value)
    if hasattr(value, "_repr_latex_"):
        return str(value._repr_latex_().strip("$"))
    if not isinstance(value, Sequence):
        return _label_latex(value)
    if value and isinstance(value[0], list):
        return matrix_latex(len(value), len(value[0]), lambda i, j: value[i][j])
    return "(" + ", ".join(_abridged(value, _latex, r"\ldots")) + ")"


def _text(value: Any) -> str:
    if isinstance(value, int):
        return number_text(value)
    if hasattr(value, "_asdict"):
        return f"{type(value).__name__}({', '.join(f'{name}={_text(part)}' for name, part in _fields(value))})"
    if isinstance(value, dict):
        return (
            "{" + ", ".join(_abridged(list(value), lambda key: f"{_label_text(key)}: {_text(value[key])}", "...")) + "}"
        )
    if not isinstance(value, list | tuple | range):
        return _label_text(value)
    return "[" + ", ".join(_abridged(value, _text, "...")) + "]"


def exact_repr(value: Any) -> str:
    """As Python's, which refuses an integer of more than a few thousand digits."""
    if hasattr(value, "_asdict"):
        fields = (f"{name}={exact_repr(part)}" for name, part in value._asdict().items())
        return f"{type(value).__name__}({', '.join(fields)})"
    try:
        return repr(value)
    except ValueError:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{exact_repr(key)}: {exact_repr(part)}" for key, part in value.items()) + "}"
        return _core.decimal(value) if isinstance(value, int) else "[" + ", ".join(map(exact_repr, value)) + "]"


def by_fields(result_type: Result) -> Result:
    """Gives a named tuple of numbers, lists, matrices and other results a display with one line for each."""

    def latex(result: Any) -> str:
        lines = (rf"\text{{{name.replace('_', ' ')}}} &= {_latex(value)}" for name, value in _fields(result))
        return r"$\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}$"

    def pretty(result: Any, printer: Printer, _cycle: bool) -> None:
        printer.text(_text(result))

    for name, method in (("_repr_latex_", latex), ("_repr_pretty_", pretty), ("__repr__", exact_repr)):
        setattr(result_type, name, method)
    return result_type
