"""ctp from Sage and Python: 3-Selmer groups, the Cassels-Tate pairing, ranks, generators and integral points.

This module calls the command ``ctp``, and ``ctp path`` prints the folder that holds it.

A curve of Sage, over Q or a number field, gets Sage's objects back::

    sage: import ctp
    sage: ctp.three_selmer_rank(EllipticCurve("681b1"))
    2
    sage: ctp.rank(EllipticCurve([0, 7823])).generators

So does an equation over Q: a polynomial that is a plane cubic or y^2 - g(x), a quartic g in one variable, a plane or a
hyperelliptic curve, or a symbolic equation. Its points of infinite order are on its Jacobian, and it gets ``solutions``.

A list of rational coefficients, or any text for a curve over Q that the command takes, gets Python's: points are pairs
of ``Fraction``, and a cubic is the tuple of its coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.

Every function takes ``timeout`` in seconds, ``seed``, and ``unconditional=True`` to do without GRH. Those that
look for points take known ones as ``points``. ``rank`` and ``integral_points`` take ``analytic=True``.
"""

from __future__ import annotations

import json
import numbers
import subprocess
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Optional, Sequence

__all__ = ["selmer", "three_selmer_rank", "pairing", "rank", "integral_points", "Selmer", "Pairing", "Rank", "Integral"]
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
    """The 3-Selmer group; or for a quartic the 2-Selmer group, with a basis of ``quartics`` in place of the cubics.
    ``assumes`` is ("GRH",) if it is shown to be no larger only under GRH."""

    dimension: int
    cubics: list[object]
    rank_bound: int
    assumes: tuple[str, ...]
    quartics: list[object] = field(default_factory=list)


@dataclass(frozen=True)
class Pairing:
    """The Cassels-Tate pairing on such a basis. Only the upper bound, and that the basis spans, rest on ``assumes``.
    A given cubic or quartic gets ``has_point``, which is None if that is not decided, and some ``solutions``."""

    matrix: object
    cubics: list[object]
    rank_bounds: tuple[int, int]
    points: list[object]
    assumes: tuple[str, ...]
    quartics: list[object] = field(default_factory=list)
    has_point: Optional[bool] = None
    solutions: list[tuple] = field(default_factory=list)


@dataclass(frozen=True)
class Rank:
    """Bounds for the rank; the upper one is None if the time ran out first. The generators are independent, and a basis
    modulo torsion if ``saturated``. That and the upper bound rest on ``assumes``. ``rank`` is None unless it is proved.
    ``has_point`` and ``solutions`` are as for the pairing."""

    rank_bounds: tuple[int, Optional[int]]
    generators: list[object]
    saturated: bool
    assumes: tuple[str, ...]
    has_point: Optional[bool] = None
    solutions: list[tuple] = field(default_factory=list)
    _proved_rank: Optional[int] = field(default=None, repr=False)

    @property
    def rank(self) -> Optional[int]:
        """The rank, or None if it is not proved. The L-function can prove it to be 1 without a generator."""
        lower, upper = self.rank_bounds
        return lower if lower == upper else self._proved_rank


@dataclass(frozen=True)
class Integral:
    """The integer solutions, by increasing first coordinate. If ``complete``, there are no others, under ``assumes``."""

    points: list[object]
    complete: bool
    assumes: tuple[str, ...]


class _Plain:
    """A curve over Q as text or as a list, and its results as Python's objects."""

    def __init__(self, curve: object) -> None:
        if isinstance(curve, str):
            self.text = curve
        elif isinstance(curve, Sequence) and all(isinstance(c, numbers.Rational) for c in curve):
            self.text = "[" + ", ".join(map(str, curve)) + "]"
        else:
            raise InputError("a curve must be an elliptic curve or an equation of Sage, a list of rationals, or text")

    def read(self, report: dict) -> None:
        """Takes from a report what is needed to read the rest of it."""

    def coordinates(self, point: Sequence[object]) -> list[object]:
        if not all(isinstance(c, numbers.Rational) for c in point):
            raise InputError("a point must have rational coordinates")
        return list(point)

    def number(self, text: str) -> object:
        try:
            return Fraction(text)
        except ValueError:
            raise InputError("give a curve over a number field as an elliptic curve of Sage") from None

    def point(self, coordinates: list[str]) -> object:
        return tuple(map(self.number, coordinates))

    def cubic(self, coefficients: list[str]) -> object:
        return tuple(int(self.number(c)) for c in coefficients)

    def quartic(self, coefficients: list[str]) -> object:
        return self.cubic(coefficients)

    def matrix(self, rows: list[list[int]], prime: int) -> object:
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
            self.to_field = self.from_field = QQ
            return
        absolute = field.absolute_field("a")
        from_absolute, to_absolute = absolute.structure()
        self.from_field = lambda c: self.polynomials(to_absolute(field(c)).list())
        coefficients = [self.from_field(c) for c in curve.a_invariants()]
        self.text = f"{coefficients} over {self.polynomials(absolute.polynomial().list())}"
        self.to_field = lambda f: from_absolute(absolute(f(absolute.gen())))

    def read(self, report: dict) -> None:
        """Takes from a report what is needed to read the rest of it."""

    def coordinates(self, point: object) -> list[object]:
        return [] if self.curve(point).is_zero() else [self.from_field(c) for c in self.curve(point).xy()]

    def number(self, text: str) -> object:
        return self.to_field(self.polynomials(text))

    def point(self, coordinates: list[str]) -> object:
        return self.curve([self.number(c) for c in coordinates])

    def cubic(self, coefficients: list[str]) -> object:
        x, y, z = self.curve.base_ring()["x, y, z"].gens()
        monomials = [x ** (3 - m) * y ** (m - k) * z**k for m in range(4) for k in range(m + 1)]
        return sum(self.number(c) * monomial for c, monomial in zip(coefficients, monomials))

    def quartic(self, coefficients: list[str]) -> object:
        return self.curve.base_ring()["x"]([self.number(c) for c in reversed(coefficients)])

    def matrix(self, rows: list[list[int]], prime: int) -> object:
        from sage.all import GF, matrix

        return matrix(GF(prime), len(rows), len(rows), rows)


class _SageEquation(_Sage):
    """An equation of Sage over Q. Its curve is the model of the report. Its solutions have the order of its variables."""

    def __init__(self, equation: object) -> None:
        from sage.all import QQ, PolynomialRing

        self.polynomials = QQ["a"]
        self.to_field = QQ
        try:
            polynomial = self._polynomial(equation).change_ring(QQ)
        except (TypeError, ValueError, NotImplementedError):
            raise InputError("an equation must be polynomial, and over Q") from None
        # ctp orders the letters by the alphabet, so the variables that occur go to it as x, y and z.
        used = [v for v in polynomial.parent().gens() if v in polynomial.variables()]
        if not 2 <= len(used) <= 3:
            raise InputError("an equation must have two variables, or be homogeneous in three")
        letters = PolynomialRing(QQ, "x, y, z").gens()
        self.text = str(polynomial(*[letters[used.index(v)] if v in used else 0 for v in polynomial.parent().gens()]))

    @staticmethod
    def _polynomial(equation: object) -> object:
        from sage.all import QQ, PolynomialRing

        if hasattr(equation, "hyperelliptic_polynomials"):
            g, h = equation.hyperelliptic_polynomials()
        elif hasattr(equation, "defining_polynomial"):
            return equation.defining_polynomial()
        elif hasattr(equation, "is_relational"):
            difference = equation.lhs() - equation.rhs() if equation.is_relational() else equation
            return PolynomialRing(QQ, len(difference.variables()), difference.variables())(difference.expand())
        elif equation.parent().ngens() > 1:
            return equation
        else:
            g, h = equation, equation.parent().zero()
        x, y = PolynomialRing(QQ, "x, y").gens()
        return y**2 + h.change_ring(QQ)(x) * y - g.change_ring(QQ)(x)

    def read(self, report: dict) -> None:
        from sage.all import EllipticCurve

        self.curve = EllipticCurve([self.number(a) for a in report["given_ainvs"]])

    def coordinates(self, point: Sequence[object]) -> list[object]:
        return [self.to_field(c) for c in point]


def _reader(curve: object) -> _Plain | _Sage:
    if hasattr(curve, "a_invariants"):
        return _Sage(curve)
    is_equation = hasattr(curve, "defining_polynomial") or hasattr(curve, "variables")
    return _SageEquation(curve) if is_equation else _Plain(curve)


def _report(
    command: list[str],
    curve: object,
    timeout: Optional[float] = None,
    seed: int = 0,
    unconditional: bool = False,
    points: Sequence[object] = (),
    analytic: bool = False,
) -> tuple[dict, _Plain | _Sage]:
    """The JSON of one command, and the way to read it. The curve goes to its standard input, and no shell is used."""
    given = _reader(curve)
    arguments = [*COMMAND, *command, "-", "--json", f"--seed={int(seed)}"]
    for coordinates in filter(None, map(given.coordinates, points)):
        arguments.append("--points=[" + ", ".join(map(str, coordinates)) + "]")
    if analytic:
        arguments.append("--analytic")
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
    given.read(report)
    return report, given


def _basis(report: dict, given: _Plain | _Sage) -> dict:
    """The coverings of a basis of a Selmer group."""
    return {
        "cubics": [given.cubic(cubic) for cubic in report.get("cubics", [])],
        "quartics": [given.quartic(quartic) for quartic in report.get("quartics", [])],
    }


def _solutions(report: dict, given: _Plain | _Sage) -> dict:
    """What is known of the rational points of a given cubic or quartic."""
    solutions = [tuple(map(given.number, solution)) for solution in report.get("solutions", [])]
    about = report.get("cubic") or report.get("quartic") or report.get("quadrics") or {}
    return {"has_point": about.get("has_point"), "solutions": solutions}


def selmer(curve: object, **options: object) -> Selmer:
    """The 3-Selmer group, with a minimised and reduced plane cubic for each member of a basis. A quartic gets the
    2-Selmer group of its Jacobian."""
    report, given = _report(["selmer"], curve, **options)
    bound, assumes = report["rank_bound"], tuple(report["assumes"])
    return Selmer(report["selmer_dim"], rank_bound=bound, assumes=assumes, **_basis(report, given))


def three_selmer_rank(curve: object, **options: object) -> int:
    """The dimension of the 3-Selmer group. It may rest on GRH unless ``unconditional=True``; ``selmer`` tells."""
    return _report(["selmer", "--prime=3"], curve, **options)[0]["selmer_dim"]


def pairing(curve: object, **options: object) -> Pairing:
    """The Cassels-Tate pairing on that Selmer group, and the bounds for the rank that follow."""
    report, given = _report(["pairing"], curve, **options)
    return Pairing(
        matrix=given.matrix(report["matrix"], report.get("prime", 3)),
        rank_bounds=(report["rank_lower_bound"], report["rank_bound"]),
        points=[given.point(point) for point in report["given_points"]],
        assumes=tuple(report["assumes"]),
        **_basis(report, given),
        **_solutions(report, given),
    )


def rank(curve: object, **options: object) -> Rank:
    """The rank and the generators, as far as they can be proved within the timeout, which is 60 s by default."""
    report, given = _report(["rank"], curve, **options)
    return Rank(
        rank_bounds=(report["rank_lower_bound"], report["rank_bound"]),
        generators=[given.point(point) for point in report["generators"]],
        saturated=report["saturated"],
        assumes=tuple(report["assumes"]),
        _proved_rank=report["rank"],
        **_solutions(report, given),
    )


def integral_points(curve: object, **options: object) -> Integral:
    """All the integer solutions of an equation over Q, as it is given. Both signs of a point are listed."""
    report, given = _report(["integral"], curve, **options)
    is_on_curve = type(given) is _Sage
    points = [given.point(P) if is_on_curve else tuple(map(given.number, P)) for P in report["integral_points"]]
    return Integral(points, report["complete"], tuple(report["assumes"]))
