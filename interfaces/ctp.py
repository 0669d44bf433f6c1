"""ctp from Sage and Python: 3-Selmer groups, the Cassels-Tate pairing, ranks and generators.

This module calls the command ``ctp``, and ``ctp path`` prints the folder that holds it.

A curve of Sage, over Q or a number field, gets Sage's objects back::

    sage: import ctp
    sage: ctp.three_selmer_rank(EllipticCurve("681b1"))
    2
    sage: ctp.rank(EllipticCurve([0, 7823])).generators

A list of rational coefficients, or any text for a curve over Q that the command takes, gets Python's: points are pairs
of ``Fraction``, and a cubic is the tuple of its coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.

Every function takes ``timeout`` in seconds, ``seed``, and ``unconditional=True`` to do without GRH.
"""

from __future__ import annotations

import json
import numbers
import subprocess
from dataclasses import dataclass
from fractions import Fraction
from typing import Optional, Sequence

__all__ = ["selmer", "three_selmer_rank", "pairing", "rank", "Selmer", "Pairing", "Rank"]
__all__ += ["CtpError", "InputError", "LimitError"]

#: The program to run, and any arguments that come before those of ctp.
COMMAND: list[str] = ["ctp"]


class CtpError(Exception):
    """The command could not be run, or it failed."""


class InputError(CtpError, ValueError):
    """The curve or an option is not valid."""


class LimitError(CtpError, RuntimeError):
    """The time ran out, or the curve is beyond a limit."""


@dataclass(frozen=True)
class Selmer:
    """The 3-Selmer group. ``assumes`` is ("GRH",) if it is shown to be no larger only under GRH."""

    dimension: int
    cubics: list[object]
    rank_bound: int
    assumes: tuple[str, ...]


@dataclass(frozen=True)
class Pairing:
    """The Cassels-Tate pairing on a basis of cubics. Only the upper bound, and that they span, rest on ``assumes``."""

    matrix: object
    cubics: list[object]
    rank_bounds: tuple[int, int]
    points: list[object]
    assumes: tuple[str, ...]


@dataclass(frozen=True)
class Rank:
    """Bounds for the rank; the upper one is None if the time ran out first. The generators are independent, and a basis
    modulo torsion if ``saturated``. That and the upper bound rest on ``assumes``."""

    rank_bounds: tuple[int, Optional[int]]
    generators: list[object]
    saturated: bool
    assumes: tuple[str, ...]

    @property
    def rank(self) -> Optional[int]:
        """The rank, or None if it is not decided."""
        lower, upper = self.rank_bounds
        return lower if lower == upper else None


class _Plain:
    """A curve over Q as text or as a list, and its results as Python's objects."""

    def __init__(self, curve: object) -> None:
        if isinstance(curve, str):
            self.text = curve
        elif isinstance(curve, Sequence) and all(isinstance(c, numbers.Rational) for c in curve):
            self.text = "[" + ", ".join(map(str, curve)) + "]"
        else:
            raise InputError("a curve must be an elliptic curve of Sage, a list of rational numbers, or text")

    def number(self, text: str) -> object:
        try:
            return Fraction(text)
        except ValueError:
            raise InputError("give a curve over a number field as an elliptic curve of Sage") from None

    def point(self, coordinates: list[str]) -> object:
        return tuple(map(self.number, coordinates))

    def cubic(self, coefficients: list[str]) -> object:
        return tuple(int(self.number(c)) for c in coefficients)

    def matrix(self, rows: list[list[int]]) -> object:
        return rows


class _Sage:
    """An elliptic curve of Sage, and its results as Sage's objects. Its field is sent with the generator ``a``."""

    def __init__(self, curve: object) -> None:
        from sage.all import QQ, NumberFields

        self.curve = curve
        field = curve.base_ring()
        if field not in NumberFields():
            raise InputError(f"a curve must be over Q or a number field, and this is over {field}")
        self.polynomials = QQ["a"]
        if field is QQ:
            self.text = str(list(curve.a_invariants()))
            self.to_field = QQ
            return
        absolute = field.absolute_field("a")
        from_absolute, to_absolute = absolute.structure()
        coefficients = [self.polynomials(to_absolute(c).list()) for c in curve.a_invariants()]
        self.text = f"{coefficients} over {self.polynomials(absolute.polynomial().list())}"
        self.to_field = lambda f: from_absolute(absolute(f(absolute.gen())))

    def number(self, text: str) -> object:
        return self.to_field(self.polynomials(text))

    def point(self, coordinates: list[str]) -> object:
        return self.curve([self.number(c) for c in coordinates])

    def cubic(self, coefficients: list[str]) -> object:
        x, y, z = self.curve.base_ring()["x, y, z"].gens()
        monomials = [x ** (3 - m) * y ** (m - k) * z**k for m in range(4) for k in range(m + 1)]
        return sum(self.number(c) * monomial for c, monomial in zip(coefficients, monomials))

    def matrix(self, rows: list[list[int]]) -> object:
        from sage.all import GF, matrix

        return matrix(GF(3), len(rows), len(rows), rows)


def _report(
    command: str, curve: object, timeout: Optional[float] = None, seed: int = 0, unconditional: bool = False
) -> tuple[dict, _Plain | _Sage]:
    """The JSON of one command, and the way to read it. The curve goes to its standard input, and no shell is used."""
    given = _Sage(curve) if hasattr(curve, "a_invariants") else _Plain(curve)
    arguments = [*COMMAND, command, "-", "--json", f"--seed={int(seed)}"]
    if timeout is not None:
        arguments.append(f"--timeout={float(timeout):.6f}")
    if unconditional:
        arguments.append("--unconditional")
    try:
        process = subprocess.Popen(
            arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
        )
    except OSError as error:
        raise CtpError(f"cannot run {COMMAND[0]}: {error.strerror}") from None
    with process:
        try:
            output, complaint = process.communicate(given.text)
        except BaseException:
            # A plain kill would leave the Deno behind npm's launcher running.
            process.terminate()
            raise
    if process.returncode != 0:
        message = json.loads(output)["error"] if output.startswith("{") else complaint.strip()
        raise {2: InputError, 3: LimitError}.get(process.returncode, CtpError)(message)
    report = json.loads(output)
    if command != "rank" and "cubics" not in report:
        raise InputError("a quartic has no 3-descent: give its Jacobian")
    return report, given


def selmer(curve: object, **options: object) -> Selmer:
    """The 3-Selmer group, with a minimised and reduced plane cubic for each member of a basis."""
    report, given = _report("selmer", curve, **options)
    cubics = [given.cubic(cubic) for cubic in report["cubics"]]
    return Selmer(report["selmer_dim"], cubics, report["rank_bound"], tuple(report["assumes"]))


def three_selmer_rank(curve: object, **options: object) -> int:
    """The dimension of the 3-Selmer group. It may rest on GRH unless ``unconditional=True``; ``selmer`` tells."""
    return selmer(curve, **options).dimension


def pairing(curve: object, **options: object) -> Pairing:
    """The Cassels-Tate pairing on the 3-Selmer group, and the bounds for the rank that follow."""
    report, given = _report("pairing", curve, **options)
    return Pairing(
        given.matrix(report["matrix"]),
        [given.cubic(cubic) for cubic in report["cubics"]],
        (report["rank_lower_bound"], report["rank_bound"]),
        [given.point(point) for point in report["given_points"]],
        tuple(report["assumes"]),
    )


def rank(curve: object, **options: object) -> Rank:
    """The rank and the generators, as far as they can be proved within the timeout, which is 60 s by default."""
    report, given = _report("rank", curve, **options)
    generators = [given.point(point) for point in report["generators"]]
    bounds = (report["rank_lower_bound"], report["rank_bound"])
    return Rank(bounds, generators, report["saturated"], tuple(report["assumes"]))
