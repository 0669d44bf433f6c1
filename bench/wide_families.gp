\\ Random curves of the families of tests/curves/wide.tsv. Each function gives an equation in x and y.

\\ Mestre's remainder r = g^2 - p, of degree below that of g. It is a square at each root of p.
remainder(p) = my(n = poldegree(p) / 2, g = Pol(Vec(sqrt(Ser(polrecip(p), x, n + 1))))); g^2 - p;
between(low, high) = low + random(high - low + 1);
ratio(size) = between(1, size) / between(1, size);

\\ Fermigier's quartics, of rank 8 or more: the roots come from four ways to write a number as a sum of two squares.
evenQuartic() = {
  my([u, v, w] = vector(3, i, between(1, 16) + I * between(1, 16)));
  my(sums = [u * v * w, conj(u) * v * w, u * conj(v) * w, u * v * conj(w)]);
  y^2 - subst(remainder(vecprod([(x - real(z)^2) * (x - imag(z)^2) | z <- sums])), x, x^2);
}

\\ A quartic through ten points.
quartic() = y^2 - remainder(prod(i = 1, 10, x - between(-20, 20)));

\\ The curve of a Diophantine quadruple: each product of two members, plus 1, is a square.
quadruple() = {
  my(r = between(2, 400), factors = divisors(r^2 - 1), a = factors[between(1, #factors)], b = (r^2 - 1) / a);
  y^2 - (a * x + 1) * (b * x + 1) * ((a + b + 2 * r) * x + 1) * (4 * r * (a + r) * (b + r) * x + 1);
}

\\ The curve of Dujella's triple k - 1, k + 1, 16 k^3 - 4 k.
dujella() = my(k = ratio(60)); y^2 - ((k - 1) * x + 1) * ((k + 1) * x + 1) * ((16 * k^3 - 4 * k) * x + 1);

\\ The area of a right triangle.
congruent() = my(m = between(1, 500), n = between(1, 500)); y^2 - x^3 + (m * n * (m^2 - n^2))^2 * x;

\\ Tate's normal form with a point of order 4, 5, 6, 7 or 8.
torsion() = {
  my(order = between(4, 8), t = ratio([10^6, 10^4, 10^3, 100, 60][order - 3]));
  my([b, c] = [[t, 0], [t, t], [t + t^2, t], [t^3 - t^2, t^2 - t], [(2 * t - 1) * (t - 1), (2 * t - 1) * (t - 1) / t]][order - 3]);
  y^2 + (1 - c) * x * y - b * y - x^3 + b * x^2;
}

FAMILIES = [evenQuartic, quartic, quadruple, dujella, congruent, torsion];

\\ A minimal model of a smooth member of a family.
randomCurve(family) = {
  my(E = []);
  until(E != [], E = iferr(ellinit(ellfromeqn(FAMILIES[family]())), fault, []));
  ellminimalmodel(E)[1..5];
}
