"""The Python module and the Sage export, in Sage. `deno task sage` runs this."""

import pathlib
import re
import subprocess
import unittest

import ctp
import sage.all
from sage.all import GF, QQ, EllipticCurve, Jacobian, NumberField, QuadraticField, polygen, preparse

t = polygen(QQ, "t")


def exported(*arguments):
    """The variables that the Sage export of a command assigns, when it is pasted into Sage."""
    text = subprocess.run(["ctp", *arguments, "--format", "sage"], capture_output=True, text=True, check=True).stdout
    variables = dict(vars(sage.all))
    exec(preparse(text), variables)
    return variables


class Module(unittest.TestCase):
    def test_selmer_and_pairing(self):
        E = EllipticCurve([1, 1, 0, -1154, -15345])
        self.assertEqual(ctp.three_selmer_rank(E), 2)
        result = ctp.pairing(E, unconditional=True)
        self.assertEqual((result.matrix.base_ring(), result.matrix.rank()), (GF(3), 2))
        self.assertEqual((result.rank_bounds, result.assumes), ((0, 0), ()))
        self.assertEqual([Jacobian(C).is_isomorphic(E) for C in result.cubics], [True, True])
        self.assertEqual(ctp.pairing(EllipticCurve([0, -1, 1, 0, 0])).matrix.nrows(), 0)

    def test_generators_lie_on_the_model_as_given(self):
        E = EllipticCurve([0, 7823]).change_weierstrass_model([2, 1, QQ(1) / 3, 5])
        result = ctp.rank(E)
        self.assertEqual((result.rank, result.saturated, result.generators[0].curve()), (1, True, E))
        self.assertAlmostEqual(float(result.generators[0].height()), 77.6177737686, 8)

    def test_number_fields(self):
        K = QuadraticField(-2, "r")
        cubic = NumberField(2 * t**3 - 3, "c")
        tower = K.extension(polygen(K) ** 2 - 3, "s")
        for E in [EllipticCurve([0, K.gen(), 1, -1, 0]), EllipticCurve([0, 0, 1, cubic.gen(), 0])]:
            result = ctp.pairing(E)
            self.assertEqual(result.rank_bounds[0], len(result.points))
            self.assertTrue(result.points and all(P.curve() == E and P.order() == sage.all.oo for P in result.points))
            self.assertTrue(all(Jacobian(C).j_invariant() == E.j_invariant() for C in result.cubics))
        self.assertEqual(ctp.three_selmer_rank(EllipticCurve(tower, [0, 0, 1, 0, 0])) > 0, True)

    def test_rank_over_a_field(self):
        K = NumberField(t**4 - 2, "b")
        E = EllipticCurve([K.gen(), 1])
        result = ctp.rank(E)
        self.assertEqual((result.rank, result.saturated), (1, True))
        self.assertAlmostEqual(float(result.generators[0].height()), 0.377552374338, 9)

    def test_known_points(self):
        E = EllipticCurve([0, 7823])
        [P] = ctp.rank(E).generators
        self.assertEqual(ctp.pairing(E, points=[P, E(0)]).rank_bounds, (1, 1))
        self.assertEqual(ctp.pairing(E).rank_bounds, (0, 1))
        K = QuadraticField(2, "r")
        F = EllipticCurve(K, [K.gen(), 1])
        self.assertEqual(ctp.rank(F, points=[3 * F(0, 1)]).rank_bounds[0], ctp.rank(F).rank)
        self.assertRaises(ctp.InputError, ctp.rank, [0, 17], points=[(1, 1)])

    def test_cubics(self):
        w, v, u = QQ["w, v, u"].gens()
        self.assertEqual(ctp.pairing(3 * w**3 + 4 * v**3 + 5 * u**3).has_point, False)
        cubic = w**3 + 2 * v**3 - 17 * u**3
        for given in [cubic, sage.all.Curve(cubic)]:
            result = ctp.rank(given, points=[(1, 2, 1)])
            self.assertTrue(result.has_point and all(cubic(*P) == 0 for P in result.solutions) and result.solutions)
            self.assertTrue(Jacobian(cubic).is_isomorphic(result.generators[0].curve()))
        a, b = sage.all.var("a, b")
        self.assertIn((QQ(17) / 21, QQ(37) / 21), ctp.rank(a**3 + b**3 == 6).solutions)
        self.assertRaises(ctp.InputError, ctp.rank, a**3 + sage.all.sin(b))

    def test_quartics(self):
        for given in [2 * t**4 - 34, sage.all.HyperellipticCurve(2 * t**4 - 34)]:
            result = ctp.pairing(given)
            self.assertEqual((result.has_point, result.matrix.base_ring()), (False, GF(2)))
            self.assertEqual(len(result.quartics), result.matrix.nrows())
        solutions = ctp.rank(2 * t**4 - 1).solutions
        self.assertTrue(solutions and all(y**2 == 2 * x**4 - 1 for x, y in solutions))
        self.assertEqual(ctp.three_selmer_rank(2 * t**4 - 1), 1)

    def test_integral_points(self):
        E = EllipticCurve([0, 17])
        result = ctp.integral_points(E)
        self.assertEqual((sorted(result.points), result.complete), (sorted(E.integral_points(both_signs=True)), True))
        x, y = QQ["x, y"].gens()
        self.assertIn((24, 70), ctp.integral_points(6 * y**2 - x * (x + 1) * (2 * x + 1)).points)
        self.assertEqual(ctp.rank(E, analytic=True).rank, 2)

    def test_errors(self):
        self.assertRaises(ctp.InputError, ctp.rank, EllipticCurve(GF(7), [1, 1]))
        self.assertRaises(ValueError, ctp.rank, [0, 0])
        self.assertRaises(ctp.LimitError, ctp.selmer, EllipticCurve([0, 0, 1, -30001, 500000]), timeout=0.05)
        self.assertEqual(ctp.three_selmer_rank([QQ(1) / 2, sage.all.ZZ(0)]), ctp.three_selmer_rank("[8, 0]"))


class Export(unittest.TestCase):
    def test_pairing(self):
        v = exported("pairing", '[1,-1,0,-1367381,615777525] # "\\')
        self.assertEqual((v["E"].conductor(), v["pairing"].rank(), v["given"]), (28042, 2, '[1,-1,0,-1367381,615777525] # "\\'))
        self.assertEqual([Jacobian(C).is_isomorphic(v["E"]) for C in v["cubics"]], [True] * 3)
        self.assertEqual([v["E"](P).order() for P in v["points"]], [sage.all.oo])
        self.assertEqual((v["fields"][0].degree(), len(v["classes"])), (8, 3))
        self.assertEqual(exported("pairing", "11a1")["pairing"].nrows(), 0)

    def test_rank(self):
        v = exported("rank", "y^2 = x^3 - 673")
        regulator = v["E_given"].regulator_of_points([v["E_given"](P) for P in v["generators"]])
        self.assertAlmostEqual(float(regulator), float(v["regulator"]), 7)
        x, y = exported("rank", "x^3 + y^3 = 6")["solutions"][0]
        self.assertEqual(x**3 + y**3, 6)

    def test_integral(self):
        v = exported("integral", "y^2 = x^3 - 2")
        self.assertEqual((v["integral_points"], v["complete"]), ([[3, 5], [3, -5]], True))

    def test_two_descent(self):
        v = exported("pairing", "571a1", "--prime", "2")
        self.assertEqual((v["pairing"].base_ring(), v["pairing"].rank(), [g.degree() for g in v["quartics"]]), (GF(2), 2, [4, 4]))

    def test_number_field(self):
        v = exported("pairing", "[0, b, 1, -1, 0]", "--field", "b^2 + 2")
        self.assertEqual((v["K"].discriminant(), v["E"].a2()), (-8, v["K"].gen()))
        self.assertEqual([v["E"](P).order() for P in v["points"]], [sage.all.oo])
        self.assertTrue(all(Jacobian(C).j_invariant() == v["E"].j_invariant() for C in v["cubics"]))


class Manual(unittest.TestCase):
    def test_examples_run(self):
        root = pathlib.Path(__file__).parent.parent
        for page in ["README.md", "docs/interfaces.md"]:
            examples = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
            self.assertTrue(examples)
            for example in examples:
                exec(preparse(example), dict(vars(sage.all)))


unittest.main()
