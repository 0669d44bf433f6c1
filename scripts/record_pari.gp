\\ Records the answers of PARI/GP that the tests compare with. Run from the checkout:
\\   gp -q -s 1G scripts/record_pari.gp > tests/data/pari.json < /dev/null
setrand(1);
q(x) = Str("\"", x, "\"");
list(v) = Str("[", strjoin(v, ","), "]");
qs(v) = list(apply(q, Vec(v)));
section(name, rows, last) = print(q(name), ":[\n", strjoin(rows, ",\n"), "]", if(last, "", ","));
poly(f) = qs(Vecrev(f));
random_poly(n, h) = x^n + sum(i = 0, n - 1, (random(2 * h + 1) - h) * x^i);

integer_row(n) = my(f = factor(n)); list([q(n), qs(f[, 1])]);
rational_row(f) = my(g = factor(f)); list([poly(f), list(vecsort([Str(poldegree(g[i, 1]), ".", g[i, 2]) | i <- [1..#g~]]))]);
modular_row(f, p) = list([poly(f), q(p), list([poly(lift(g)) | g <- Vec(factormod(f, p)[, 1])])]);

\\ The dimension of K(S,l): S-units modulo l-th powers, and the l-torsion of the S-class group.
selmer_dimension(K, S, l = 3) = {
  my(P = concat([idealprimedec(K, p) | p <- S]));
  #P + K.r1 + K.r2 - 1 + (K.tu[1] % l == 0) + #select(d -> d % l == 0, bnfsunit(K, P)[5][2]);
}
units_row(f, l, S) = list([poly(f), l, qs(S), selmer_dimension(bnfinit(f, 1), S, l)]);
\\ The same without the S-units themselves, which are huge in a large field.
large_dimension(f, S, l) = {
  my(K = bnfinit(f), P = concat([idealprimedec(K, p) | p <- S]));
  my(classes = matconcat([matdiagonal(K.cyc), matconcat([bnfisprincipal(K, Q, 0) | Q <- P])]));
  #P + K.r1 + K.r2 - 1 + (K.tu[1] % l == 0) + if(#K.cyc, #K.cyc - matrank(classes * Mod(1, l)), 0);
}
large_row(f, l, S) = list([poly(f), l, qs(S), large_dimension(f, S, l)]);
\\ For an even polynomial, the part of K(S,l) that x -> -x inverts is what the subfield of x^2 does not account for.
inverted_row(f, l, S) = {
  my(dimension = g -> large_dimension(polredbest(g), S, l));
  list([poly(f), l, qs(S), dimension(f), dimension(f) - dimension(substpol(f, x^2, x))]);
}
field_row(f, S) = {
  my(K = bnfinit(polredbest(f), 1), types = [list([q(p), list(vecsort([Str([P.f, P.e]) | P <- idealprimedec(K, p)]))]) | p <- [2, 3, 5, 7, 11, 13]]);
  list([poly(f), q(K.disc), K.r1, list(types), qs(S), selmer_dimension(K, S)]);
}
irreducible(n, h) = my(f); until(polisirreducible(f), f = subst(random_poly(n, h), x, x / (1 + random(6)))); f / content(f);

LARGE_FIELDS = [x^3 - 10^10 * x + 10^15 + 61, x^4 - 234567 * x^2 + 65432101 * x + 97, x^6 + 909101, x^7 - 3001 * x^2 + 1777 * x + 1009];
EVEN_FIELDS = [x^2 + 3, x^2 + 1, x^2 + 3299, x^2 - 229, x^4 - x^2 + 1, x^4 + 5 * x^2 + 5, x^4 + 8 * x^2 + 4, x^4 + 28 * x^2 + 100, x^4 + 7 * x^2 + 13, x^6 + 108, x^6 + 3 * 91^2, x^8 - 6 * x^4 + 235 * x^2 - 3, x^4 + 10^7 * x^2 + 10^10 + 19, x^6 - 10007 * x^2 + 500009];

kodaira(k) = if(k > 4, Str("I", k - 4), k < -4, Str("I", -k - 4, "*"), k > 0, ["I0", "II", "III", "IV"][k], ["I0*", "II*", "III*", "IV*"][-k]);
local_row(p, r) = list([q(p), q(kodaira(r[2])), r[1], r[4]]);
curve_row(a) = {
  my(E = ellminimalmodel(ellinit(a)), places = [local_row(p, elllocalred(E, p)) | p <- Vec(factor(abs(E.disc))[, 1])]);
  list([qs(a), qs(E[1..5]), q(ellglobalred(E)[1]), list(places)]);
}
random_curve() = {
  my(a, p = [2, 2, 3, 3, 5, 7][1 + random(6)]);
  until(#ellinit(a) > 0, a = [(random(9) - 4) * p^random(w + 2) | w <- [1, 2, 3, 4, 6]]);
  if(random(4), a, ellchangecurve(ellinit(a), [(1 + random(5)) / (1 + random(5)), random(5) / 2, random(3), random(7) / 3])[1..5]);
}

cubic_row(c) = list([qs(c), qs(ellfromeqn(c * [x^3, x^2 * y, x^2, x * y^2, x * y, x, y^3, y^2, y, 1]~))]);

\\ A curve with high powers of 2 and 3 in its coefficients, some of which may vanish, or with a large torsion group.
awkward_curve() = {
  my(a, size = () -> if(random(6), (random(41) - 20) * 2^random(9) * 3^random(7), 0));
  until(#ellinit(a) > 0, a = [[0, 0, 0, size(), size()], [0, size(), 0, size(), 0], [size(), 0, size(), 0, 0], random_curve()][1 + random(4)]);
  a;
}
minimal(a) = ellminimalmodel(ellinit(a));
\\ The curves at the end of an isogeny of degree 2 or 3.
neighbours(E) = {
  my([curves, degrees] = ellisomat(E, 0, 1));
  [Str("\"", degrees[1, i], " ", strjoin(minimal(curves[i])[1..5], ","), "\"") | i <- [1..#curves], degrees[1, i] == 2 || degrees[1, i] == 3];
}
arithmetic_row(a) = {
  my(E = minimal(a), d = (2 * random(2) - 1) * (2 + random(30)), primes = [2, 3, 5, 7, randomprime(10^4), randomprime(10^9)]);
  my(twist = minimal([-27 * E.c4 * d^2, -54 * E.c6 * d^3]), traces = [list([p, ellap(E, p)]) | p <- primes]);
  list([qs(a), ellrootno(E), list(Vecrev(elltors(E)[2])), list(traces), d, qs(twist[1..5]), list(neighbours(E))]);
}
\\ A curve through two chosen points, their height pairing, and the rank and regulator of their saturation.
height_row() = {
  my(a, E, P, Q, p = [1, 2, 3, 5][1 + random(4)]);
  until(#E > 0 && matdet(ellheightmatrix(E, [P, Q])) > 10^-6,
    P = [random(19) - 9, random(41) - 20] * p^random(3);
    Q = P + [1, 0] * p^random(2) + [0, random(41) - 20] * p^2;
    a = [random(2), random(3) - 1, random(2)] * p;
    my(rest = [R[2]^2 + a[1] * R[1] * R[2] + a[3] * R[2] - R[1]^3 - a[2] * R[1]^2 | R <- [P, Q]], a4 = (rest[2] - rest[1]) / (Q[1] - P[1]));
    E = ellinit(concat(a, [a4, rest[1] - a4 * P[1]])));
  my(M = ellheightmatrix(E, [P, Q]), real = x -> Strprintf("%.14f", x));
  list([qs(E[1..5]), qs(P), qs(Q), list(apply(real, [M[1, 1], M[1, 2], M[2, 2], matdet(ellheightmatrix(E, ellsaturation(E, [P, Q], 200)))]))]);
}
\\ A curve over a number field, often not minimal, with the norm and the reduction of each prime of its discriminant.
field_curve_row(f) = {
  my(K = nfinit(f), a, E, primes = idealprimedec(K, [2, 2, 3, 3, 5][1 + random(5)]));
  my(pi = nfbasistoalg(K, primes[1].gen[2]), small = () -> Mod(Polrev(vector(poldegree(f), i, random(5) - 2), 'a), f));
  if(pi == 0, pi = primes[1].p);
  until(#E > 0, a = [small() * pi^random(w + 3) | w <- [1, 2, 3, 4, 6]]; E = ellinit(a, K));
  my(places = concat([idealprimedec(K, p) | p <- [2, 3, 5]]), data = [elllocalred(E, P) | P <- places]);
  my(rows = vecsort([q(Str(idealnorm(K, places[i]), " ", kodaira(data[i][2]), " ", data[i][1], " ", data[i][4])) | i <- [1..#places]]));
  list([q(f), q(lift(a)), list(rows)]);
}
\\ A curve with 0, 1 or 3 rational points of order 2, the dimension of its 2-Selmer group, and the rank of Cassels' pairing.
two_descent_row(kind) = {
  my(a, E = [], signed = (n) -> random(2 * n + 1) - n);
  until(#E > 0,
    my(n = 10^(2 + random(6)), m = sqrtint(n), u = signed(m), v = signed(m));
    a = [[random(2), signed(1), random(2), signed(n), signed(n)], [0, u, 0, signed(n), 0], [0, u + v, 0, u * v, 0]][kind];
    E = ellinit(a));
  list([q(a), #ell2cover(E), ellrank(E)[3]]);
}
BASE_FIELDS = ['a^2 + 1, 'a^2 + 'a + 1, 'a^2 - 3, 'a^2 - 'a - 1, 'a^2 - 'a + 6, 'a^3 - 2, 'a^3 - 'a^2 - 2 * 'a + 1, 'a^4 + 1];
TORSION_CURVES = ["11a1", "14a1", "15a1", "19a1", "26b1", "27a1", "30a2", "54b3", "66c1", "90c3", "210e2", "210e3", "15a4"];

{
  print("{");
  section("integers", [integer_row(n) | n <- concat([2^64 + 1, 2^101 - 1, 3^40 * 1000003^3, nextprime(10^15) * nextprime(10^25), 3215031751], vector(20, i, 2 + random(10^24)))], 0);
  section("rational", [rational_row(f) | f <- concat([x^24 - 1, x^8 - 40 * x^6 + 352 * x^4 - 960 * x^2 + 576, (3 * x^2 - 1)^3 * (x + 5)], vector(15, i, prod(k = 1, 3, random_poly(1 + random(5), 40) * (1 + random(3)) + 1)))], 0);
  section("modular", [modular_row(random_poly(9, 50) * random_poly(2, 3)^2, p) | p <- [2, 2, 3, 3, 5, 7, 101, 65537, 33554467, 67108879, nextprime(10^30)]], 0);
  section("fields", concat([
    [field_row(f, [3]) | f <- [x^2 + 3299, x^2 - 32009, x^3 - 182, x^3 - x^2 - 2 * x - 8, polcyclo(9), x^6 + 108 * 91^2, x^8 - 6 * x^4 + 235 * x^2 - 3, x^8 - 6 * 48 * x^4 + 8 * 216 * x^2 - 3 * 48^2]],
    [field_row(x^8 + 4 * x^7 + 7 * x^6 + 7 * x^5 - 842 * x^4 - 1691 * x^3 - 16722 * x^2 - 15876 * x - 63612, [2, 3])],
    vector(18, i, field_row(irreducible(2 + i % 6, 6), [2, 3, 7]))]), 0);
  section("curves", vector(400, i, curve_row(random_curve())), 0);
  section("cubics", vector(20, i, cubic_row(vector(10, j, random(41) - 20))), 0);
  section("units", concat([[units_row(f, l, [l]) | l <- [2, 5, 7]] | f <- [x^2 + 1365, x^2 + 11199, x^2 + 63499, x^3 - 113, x^3 - 4409 * x + 112, polcyclo(5), x^5 - 31]]), 0);
  section("arithmetic", [arithmetic_row(a) | a <- concat([ellinit(label)[1..5] | label <- TORSION_CURVES], vector(400, i, awkward_curve()))], 0);
  section("heights", vector(60, i, height_row()), 0);
  section("field_curves", concat([vector(40, i, field_curve_row(f)) | f <- BASE_FIELDS]), 0);
  section("two_descents", vector(150, i, two_descent_row(1 + i % 3)), 0);
  section("large_fields", concat([[large_row(f, l, [2, 3, 1009, 1000003]) | l <- [2, 3]] | f <- LARGE_FIELDS]), 0);
  section("even_fields", concat([[inverted_row(f, l, [3, 7]) | l <- [3, 5]] | f <- EVEN_FIELDS]), 1);
  print("}");
}
