"""A log-log plot as SVG."""

import math
from collections.abc import Mapping

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 720, 420, 70, 700, 20, 370
COLOURS = ("#c2410c", "#1d4ed8", "#15803d", "#525252")


def log_log(series: Mapping[str, Mapping[int, float]]) -> str:
    """Seconds against the order of the matrix, one line for each name."""
    orders = sorted({n for points in series.values() for n in points})
    logs = [math.log10(seconds) for points in series.values() for seconds in points.values()]
    low, high = math.floor(min(logs)), math.ceil(max(logs))

    def x(n: int) -> float:
        return round(LEFT + 20 + (RIGHT - LEFT - 40) * math.log(n / orders[0]) / math.log(orders[-1] / orders[0]), 1)

    def y(seconds: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (math.log10(seconds) - low) / (high - low), 1)

    def text(at_x: float, at_y: float, words: object, anchor: str = "middle", colour: str = "#262626") -> str:
        return f'<text x="{at_x:g}" y="{at_y:g}" text-anchor="{anchor}" fill="{colour}">{words}</text>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        text((LEFT + RIGHT) / 2, HEIGHT - 8, "order n of the Vandermonde matrix modulo n"),
    ]
    for exponent in range(low, high + 1):
        level = y(10.0**exponent)
        label = f"{10 ** (exponent % 3)} " + {-3: "ns", -2: "µs", -1: "ms", 0: "s", 1: "ks"}[exponent // 3]
        parts += [f'<path d="M{LEFT} {level}H{RIGHT}" stroke="#e5e5e5"/>', text(LEFT - 8, level + 5, label, "end")]
    for n in orders:
        parts += [f'<path d="M{x(n)} {TOP}V{BOTTOM}" stroke="#e5e5e5"/>', text(x(n), BOTTOM + 20, n)]
    for index, ((name, points), colour) in enumerate(zip(series.items(), COLOURS, strict=True)):
        line = " ".join(f"{x(n)},{y(seconds)}" for n, seconds in points.items())
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x(n)}" cy="{y(seconds)}" r="3.5" fill="{colour}"/>' for n, seconds in points.items()]
        parts.append(text(RIGHT - 30, BOTTOM - 80 + 22 * index, name, "end", colour))
    return "\n".join([*parts, "</svg>\n"])
