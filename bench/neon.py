"""Estimates the throughput of the NEON kernels' inner loops with llvm-mca, on any machine: python3 bench/neon.py.

Nothing is run or timed. The kernels are compiled for ARM64, and their loops are cut out of the assembly.
"""

import argparse
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCES = Path(__file__).resolve().parent.parent / "src"
FLAGS = ["-std=c++20", "-O3", "-fPIC", "-fopenmp-simd", "-fno-math-errno", "-fno-trapping-math", f"-I{SOURCES}"]
CORES = ["cortex-a55", "cortex-a57", "neoverse-n1", "neoverse-n2", "neoverse-v1", "neoverse-v2"]
# The most rows for each number of vectors that leave registers for the operands. Fewer rows come with them.
SHAPES = {2: 8, 3: 6, 4: 6}
# The pairs of products between two carries, modulo a prime just below 2^14.
RUN = 16

Code = list[str]
Row = tuple[str, Code, int]  # a name, instructions, and how many products they add


def output_of(command: list[str], text: str) -> str:
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    except FileNotFoundError:
        sys.exit(f"{command[0]} is not installed")
    if done.returncode != 0 or "not a recognized processor" in done.stderr:
        sys.exit(f"{shlex.join(command)} failed:\n{done.stderr}")
    return done.stdout


def compiled(compiler: str, extra_source: str = "") -> str:
    source = f'#include "backend/kernels/neon.cpp"\n{extra_source}'
    return output_of([*shlex.split(compiler), *FLAGS, "-S", "-o-", "-xc++", "-"], source)


def blocks(assembly: str, function: str) -> Iterator[tuple[Code, bool]]:
    """The stretches without a branch in the function whose mangled name matches, and whether each is a loop."""
    body = re.search(rf"^_Z\S*{function}\S*:(.*?)\.cfi_endproc", assembly, re.MULTILINE | re.DOTALL)
    if not body:
        sys.exit(f"no function matches {function}")
    label = ""
    code: Code = []
    for line in (line.split("//")[0].strip() for line in body[1].splitlines()):
        if line.endswith(":"):
            yield code, False
            label, code = line[:-1], []
        elif line and not line.startswith("."):
            code.append(line)
            if re.match(r"(b|b\.?(eq|ne|hi|ls|hs|lo|cs|cc|ge|gt|le|lt)|[ct]bn?z|ret)\b", line):
                yield code, line.split()[-1] == label
                label, code = "", []


def count(code: Code, mnemonic: str) -> int:
    return sum(line.startswith(mnemonic) for line in code)


def inner_loop(assembly: str, function: str, mnemonic: str) -> Code:
    loops = [code for code, is_loop in blocks(assembly, function) if is_loop and count(code, mnemonic)]
    if not loops:
        sys.exit(f"{function} has no loop with {mnemonic}")
    return max(loops, key=lambda code: count(code, mnemonic))


def tile_rows(assembly: str, table: str, rows: int) -> tuple[Row, Row]:
    """A tile's inner loop alone, and a whole run with the carries that end it."""
    function = rf"{table}\S*multiply_tileILm{rows}E"
    loop = inner_loop(assembly, function, "smlal")
    sums = count(loop, "smlal2")
    carry = max((code for code, _ in blocks(assembly, function)), key=lambda code: count(code, "ssra"))
    run = loop * RUN + carry * (sums // count(carry, "ssra"))  # the compiler may have left the carries in a loop
    name = f"shorts, {rows} × {4 * sums // rows}"  # noqa: RUF001
    return (name, loop, 8 * sums), (f"{name}, with carries", run, 8 * sums * RUN)


def kernel_rows(compiler: str) -> Iterator[Row]:
    assembly = compiled(compiler)
    yield from tile_rows(assembly, "Neon", max(map(int, re.findall(r"multiply_tileILm(\d+)E", assembly))))
    yield tile_rows(assembly, "Neon", 1)[0]
    lanes = inner_loop(assembly, "add_lane_products", "fmla")
    yield "lanes of residues", lanes, 2 * count(lanes, "fmla")
    yield "doubles, `fmla` alone", [f"fmla v{k}.2d, v30.2d, v31.2d" for k in range(24)], 48


def shape_rows(compiler: str) -> Iterator[Row]:
    source = """
        using namespace smith::detail;
        template <std::size_t Rows, std::size_t Vectors>
        struct Shape : Neon { static constexpr std::size_t tile_rows = Rows, tile_vectors = Vectors; };
    """
    for vectors, rows in SHAPES.items():
        source += f'auto product{vectors} = GenericKernels<Shape<{rows}, {vectors}>>::table("", true).add_product;'
    assembly = compiled(compiler, source)
    for vectors, most_rows in SHAPES.items():
        for rows in range(4, most_rows + 1, 2):
            yield tile_rows(assembly, f"ShapeILm{most_rows}ELm{vectors}E", rows)[1]


def products_per_cycle(mca: str, core: str, rows: list[Row]) -> list[float]:
    iterations = 40
    regions = "".join("# LLVM-MCA-BEGIN\n" + "\n".join(code) + "\n# LLVM-MCA-END\n" for _, code, _ in rows)
    options = ["-mtriple=aarch64", f"-mcpu={core}", f"-iterations={iterations}", "-all-views=0", "-summary-view"]
    cycles = re.findall(r"Total Cycles: +(\d+)", output_of([mca, *options], regions))
    return [iterations * products / int(total) for (_, _, products), total in zip(rows, cycles, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", default="aarch64-linux-gnu-g++", help="or 'clang++ --target=aarch64-linux-gnu'")
    parser.add_argument("--mca", default="llvm-mca-19", help="older ones take several of these cores for a Cortex-A57")
    parser.add_argument("--cores", nargs="+", default=CORES, help="as LLVM names them")
    parser.add_argument("--shapes", action="store_true", help="compare shapes of the tile")
    arguments = parser.parse_args()
    rows = list((shape_rows if arguments.shapes else kernel_rows)(arguments.compiler))
    columns = [products_per_cycle(arguments.mca, core, rows) for core in arguments.cores]
    print("| estimated products per cycle |", " | ".join(arguments.cores), "|")
    print("|---|" + "--:|" * len(columns))
    for (name, _, _), *rates in zip(rows, *columns, strict=True):
        print(f"| {name} |", " | ".join(f"{rate:.1f}" for rate in rates), "|")


if __name__ == "__main__":
    main()
