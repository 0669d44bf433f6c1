\\ A second checker for ctp's certificates over Q, of formats 2 and 3. It needs PARI/GP 2.15, and shares no code with ctp:
\\
\\   echo 'verify("681b1.json")' | gp -q -s 200M "$(ctp path checker)"
\\
\\ It prints what the certificate proves, or raises an error. For the pairing at 3 it returns the lower bounds for
\\ [dim Selmer, dim Sha[3], the rank], and for a rank [its lower bound, its upper bound]. The statements that it cites
\\ are those of Fisher and Newton, arXiv:1306.1410.
\\
\\ The geometry is done over C, with 64 times as many bits as the longest number of the certificate has. An element of L
\\ is accepted from its eight values if its denominator takes 1/16 of those bits and it agrees with them to 1/2. An
\\ identity of degree 3 that holds for the values then holds for it, since a non-zero rational cannot be that small.
\\ Elements of L are polynomials in t, and w stands for zeta. A cubic form is the vector of its ten coefficients.

demand(holds, fault) = if(!holds, error("the certificate is refused: ", fault));

\\ ---- Reading. Only digits, brackets and plain strings ever reach eval.

consists_of(text, allowed) = #setminus(Set(Vec(text)), Set(Vec(allowed))) == 0;
replace(text, old, new) = strjoin(strsplit(text, old), new);

\\ An object becomes the vector of its keys and values, and a string of digits becomes a rational number.
read_json(file) = {
  my(text = replace(replace(strjoin(readstr(file), " "), strchr(13), " "), strchr([239, 187, 191]), ""));
  my(parts = strsplit(text, "\""));
  demand(#parts % 2 == 1, "a string does not end");
  for(i = 1, #parts,
    if(i % 2 == 1,
      demand(consists_of(parts[i], "[]{}:,-0123456789 \t"), "it is not JSON of format 2 or 3, in UTF-8");
      parts[i] = replace(replace(replace(parts[i], "{", "["), "}", "]"), ":", ","),
    consists_of(parts[i], "-/0123456789"), parts[i] = Str("(", parts[i], ")"),
      demand(consists_of(parts[i], "abcdefghijklmnopqrstuvwxyz_"), "it has a string that is no key and no number");
      parts[i] = Str("\"", parts[i], "\"")));
  eval(concat(parts));
}

entry(object, key) = {
  for(i = 1, #object - 1, if(i % 2 == 1 && object[i] === key, return(object[i + 1])));
  demand(0, Str("it has no ", key));
}

has(object, key) = #[i | i <- [1..#object], i % 2 == 1 && object[i] === key] > 0;

is_rational(c) = type(c) == "t_INT" || type(c) == "t_FRAC";

numbers(list, count = #list) = {
  demand(type(list) == "t_VEC" && #list == count && #select(is_rational, list) == count, "a list has the wrong shape");
  list;
}

longest(data) = if(is_rational(data), exponent(abs(numerator(data)) * denominator(data) + 1), type(data) == "t_VEC", vecmax(concat(0, apply(longest, data))), 0);

\\ ---- Cubic forms.

monomials(v) = my([x, y, z] = Vec(v)); [x^3, x^2*y, x^2*z, x*y^2, x*y*z, x*z^2, y^3, y^2*z, y*z^2, z^3]~;
affine(C) = C * monomials(['x, 'y, 1]);

\\ The matrix that takes the form C to v -> C(g v).
substitution(g) = {
  my(moved = monomials(g * ['x, 'y, 1]~), powers = [[3, 0], [2, 1], [2, 0], [1, 2], [1, 1], [1, 0], [0, 3], [0, 2], [0, 1], [0, 0]]);
  matrix(10, 10, i, j, polcoef(polcoef(moved[i], powers[j][1], 'x), powers[j][2], 'y));
}

gradient(G) = [deriv(G, v) | v <- ['x, 'y, 'z]];
hessian(C) = subst(matdet(Mat(apply(gradient, gradient(C * monomials(['x, 'y, 'z])))~)), 'z, 1);

\\ For a form f without x^3: whether its zeros on C are triple. It is -1 if two of them may have the same y.
has_triple_zeros(C, f) = {
  my(G = affine(C), g = affine(f), R = polresultant(G, g, 'x), [c, b, a] = vector(3, i, polcoef(g, i - 1, 'x)));
  if(poldegree(R, 'y) != 9, return(-1));
  R /= pollead(R, 'y);
  my(root = polrecip(truncate((polrecip(R) + O('y^4))^(1/3)) + 'y^4) \ 'y);
  if(root^3 != R, return(0));
  my(subresultant = C[1] * (b^2 - a * c) - polcoef(G, 2, 'x) * a * b + polcoef(G, 1, 'x) * a^2);
  if(polresultant(root, subresultant, 'y) == 0, -1, 1);
}

\\ C and f in coordinates where (1 : 0 : 0) is a good centre of projection, with x^3 cleared from f, and f integral.
in_general_position(C, f, factors) = {
  for(size = 2, 40,
    my(r = () -> random(2 * size + 1) - size);
    my(S = substitution([1, r(), r(); 0, 1, r(); 0, 0, 1] * [1, 0, 0; r(), 1, 0; r(), r(), 1]), D = C * S, g = f * S);
    my(flexes = polresultant(affine(D), hessian(D), 'x));
    if(D[1] == 0 || poldegree(flexes, 'y) != 9 || !issquarefree(flexes), next);
    g -= g[1] / D[1] * D;
    my(verdicts = [has_triple_zeros(D, Mod(g, F)) | F <- factors]);
    demand(!setsearch(Set(verdicts), 0), "a form f does not meet its cubic in three times a divisor");
    if(vecmin(verdicts) == 1, return([D, g * denominator(content([content(c) | c <- g]))^3])));
  demand(0, "a form f vanishes on its cubic");
}

\\ ---- The points of order 3 over C. The point a S + b T has the label 3 a + b + 1.

is_small(v) = exponent(v) < -BITS / 2;
tangent(T, P) = P[2] - T[2] - (3 * T[1]^2 + SHORT.a4) / (2 * T[2]) * (P[1] - T[1]);
label_sum(i, j) = 3 * (((i - 1) \ 3 + (j - 1) \ 3) % 3) + (i + j - 2) % 3 + 1;

\\ Sets the roots of the field's polynomial by label, the twelve lines, and for each T two of them: the line through 0
\\ and T, and the line of the S for which the Weil pairing e(S, T) is zeta.
label_points(F, point) = {
  my(roots = polroots(F), found = [subst(point, 't, r) | r <- roots], T = found[1]);
  my(others = [P | P <- found, !is_small(P[1] - T[1])]);
  demand(#others == 6, "its point of order 3 is not generic");
  my(multiples = P -> [[0], P, ellneg(SHORT, P)]);
  POINTS = concat([[elladd(SHORT, P, Q) | Q <- multiples(T)] | P <- multiples(others[1])]);
  my(matches = [[r | r <- [1..8], is_small(found[r] - P)] | P <- POINTS[2..9]]);
  demand(vecmin(apply(length, matches)) == 1, "its point of order 3 is not generic");
  ROOTS = concat(0, [roots[m[1]] | m <- matches]);
  INTERPOLATE = matrix(8, 8, i, k, ROOTS[i + 1]^(k - 1))^-1;
  ZETA = exp(2 * Pi * I / 3);
  LINES = Set(concat([[Set([i, j, label_sum(label_sum(i, j), label_sum(i, j))]) | j <- [i + 1..9]] | i <- [1..8]]));
  THROUGH = vector(9, k, if(k > 1, setsearch(LINES, Set([1, k, label_sum(k, k)]))));
  my(pairs_to_zeta = (i, k) -> !setsearch(LINES[THROUGH[k]], i) && is_small(tangent(POINTS[i], POINTS[k]) / tangent(POINTS[k], POINTS[i]) + ZETA));
  LAMBDA = vector(9, k, if(k > 1, setsearch(LINES, [i | i <- [1..9], pairs_to_zeta(i, k)])));
}

\\ The element of L with given values at the labels 2 to 9, as [element]; or [] if there is none.
recognise(value) = {
  my(approximate = INTERPOLATE * vectorv(8, k, value(k + 1)), exact = bestappr(real(approximate), 2^(BITS \ 16)));
  if(is_small(approximate - exact) && exponent(denominator(exact)) <= BITS / 16, [Polrev(exact, 't)], []);
}

\\ For a function v on the lines: iota(v) = a + b zeta, as [element]; or [] if v is not Galois equivariant.
recognise_on_lines(v) = {
  my(b = k -> (v[LAMBDA[k]] - v[LAMBDA[label_sum(k, k)]]) / (ZETA - ZETA^2));
  if(!#recognise(k -> v[THROUGH[k]]), return([]));
  my(parts = concat(recognise(k -> v[LAMBDA[k]] - ZETA * b(k)), recognise(b)));
  if(#parts == 2, [parts[1] + parts[2] * 'w], []);
}

\\ From the products along the lines of some cube roots gamma(T), each a vector of coefficients: iota(s), for a choice of
\\ the roots that makes all twelve products equivariant (Lemma 1.1 and Proposition 2.16).
equivariant_products(products, fault) = {
  my(count = #products[1], mix = vectorv(count, i, 1 + random(2^20)), mixed = [v * mix | v <- products], powers_of_zeta = powers(ZETA, 2));
  forvec(twist = vector(9, k, [0, if(setsearch([1, 2, 4], k), 0, 2)]),
    my(factor = [powers_of_zeta[1 + vecsum([twist[k] | k <- line]) % 3] | line <- LINES]);
    if(!is_small(imag(factor * mixed~)) || !#recognise_on_lines(vector(12, m, factor[m] * mixed[m])), next);
    my(s = concat(vector(count, i, recognise_on_lines(vector(12, m, factor[m] * products[m][i])))));
    if(#s == count, return(s)));
  demand(0, fault);
}

along_lines(gamma) = [vecprod([gamma[k] | k <- line]) | line <- LINES];

\\ ---- A cubic as a torsor.

\\ The matrix B for which C(B v) / det B is x^3 + a4 x z^2 + a6 z^3 - y^2 z. C must have the invariants of the curve.
weierstrass_basis(C) = {
  my(G = affine(C), H = hessian(C), y0 = polroots(polresultant(G, H, 'x))[1], xs = polroots(subst(G, 'y, y0)), i);
  vecmin([abs(substvec(H, ['x, 'y], [x0, y0])) | x0 <- xs], &i);
  my(P = [xs[i], y0, 1], g = substvec(gradient(C * monomials(['x, 'y, 'z])), ['x, 'y, 'z], P), Q = conj(P));
  my(B = Mat([[g[2] * Q[3] - g[3] * Q[2], g[3] * Q[1] - g[1] * Q[3], g[1] * Q[2] - g[2] * Q[1]]~, P~, conj(g)~]));
  my(U = C * substitution(B));
  B *= [1, 0, 0; -U[5] / (2 * U[8]), 1, -U[9] / (2 * U[8]); 0, 0, 1];
  U = C * substitution(B) / matdet(B);
  B *= [-U[8], 0, -U[3] * U[8]^2 / 3; 0, 1, 0; 0, 0, U[1] * U[8]^2];
  demand(is_small(C * substitution(B) / matdet(B) - [1, 0, 0, 0, 0, SHORT.a4, 0, -1, 0, SHORT.a6]), "a cubic has no Weierstrass form");
  B;
}

\\ A point of the short model with no special property, for each n.
some_point(n) = my(x = (Pi + n * I) * (1 + abs(SHORT.a4)^(1/2) + abs(SHORT.a6)^(1/3))); [x, sqrt(x^3 + SHORT.a4 * x + SHORT.a6)];

\\ alpha over the class of the cubic, which is the determinant of any matrix over L that translates it by -T. A matrix
\\ over C becomes one when it is divided by a linear form in its entries.
over_class(alpha, B) = {
  my(frame = points -> my(M = Mat([[P[1], P[2], 1]~ | P <- points])); M[, 1..3] * matdiagonal(matsolve(M[, 1..3], M[, 4])));
  my(four = vector(4, n, some_point(n)), weights = matrix(3, 3, i, j, 1 + random(2^10)));
  my(M = vector(9, k, if(k > 1, B * frame([ellsub(SHORT, P, POINTS[k]) | P <- four]) / frame(four) / B)));
  my(found = recognise(k -> subst(alpha, 't, ROOTS[k]) * trace(weights * M[k])^3 / matdet(M[k])));
  demand(#found, "the class of a cubic is not recognised");
  found[1];
}

\\ Checks that f_T cuts out 3 H' with sum(H' - H) = T, and has the scaling of Lemma 1.2. Returns the form iota(s).
root_of_form(f, B) = {
  my(X = some_point(1)[1] + 'x + O('x^12), Y = sqrt(X^3 + SHORT.a4 * X + SHORT.a6), P = B * [X, Y, 1]~, at = monomials(P));
  my(terms = (series, count) -> vector(count, i, polcoef(series, i - 1)));
  my(gamma = vector(9, k, if(k == 1, P[1], (subst(f, 't, ROOTS[k]) * at)^(1/3))));
  for(k = 2, 9,
    my(T = POINTS[k], h = gamma[k] / tangent(T, [X, Y])^(1/3), space = [1 + O('x^12), X, (Y + T[2]) / (X - T[1])]~);
    my(inside = terms(h, 3) / Mat([terms(g, 3) | g <- space]~) * space);
    demand(is_small(terms(h - inside, 12)), "a form f belongs to another point than T"));
  my(interpolation = Mat([terms(m, 9) | m <- at[2..10]]~)^-1);
  equivariant_products([concat(0, terms(g, 9) * interpolation) | g <- along_lines(gamma)], "a form f has the wrong scaling");
}

digits_at(p) = 20 + ceil(BITS / 8 * log(2) / log(p));

\\ A point of C over Q_p, to so many digits, with y in the disc centre + radius Z_p. The fibres change only near the
\\ roots of the discriminant D, so it tries some y and then goes down to the discs of those roots.
point_in_disc(G, D, p, centre, radius, levels) = {
  for(tries = 1, 40,
    my(y = centre + radius * random(p^20), roots = polrootspadic(subst(G, 'y, y), p, digits_at(p)));
    if(#roots, my(P = [truncate(roots[1]), y, 1]); return(P / p^valuation(P, p))));
  my(moved = subst(D, 'y, centre + radius * 'y), P = []);
  if(levels > 0, foreach(lift(polrootsmod(moved / content(moved), p)), r,
    if(#(P = point_in_disc(G, D, p, centre + radius * r, radius * p, levels - 1)), break)));
  P;
}

local_point(C, discriminant, p) = {
  my(G = affine(C), D = poldisc(G, 'x), reach = valuation(discriminant, p) + 4);
  my(P = point_in_disc(G, D, p, 0, 1, reach));
  for(k = 1, reach, if(!#P, P = point_in_disc(G, D, p, 0, p^-k, 1)));
  demand(#P, Str("no point of a cubic is found over Q_", p));
  P;
}

\\ ---- The local pairing. A class is [alpha, iota(s)].

uniformiser(K, P) = Mod(if(P.e == 1, P.p, K.zk * P.gen[2]), K.pol);

\\ The class of an element modulo cubes at a prime P, as a function with values over F_3. The valuation comes first.
\\ Away from 3, the logarithm of a unit is to the base zeta, if that is given.
local_class(K, P, zeta = 0) = {
  my(over_pi = nfalgtobasis(K, 1 / uniformiser(K, P)), exponent = (P.p^P.f - 1) / 3, logarithms = u -> []);
  if(P.p == 3,
    my(units = idealstar(K, idealpow(K, P, 3 * P.e \ 2 + 1)), kept = select(d -> d % 3 == 0, units.cyc, 1));
    logarithms = u -> Vec(vecextract(ideallog(K, u, units), kept)));
  if(denominator(exponent) == 1,
    my(residue = nfmodprinit(K, P), base = nfmodpr(K, zeta, residue));
    while(base == 0 || base == 1, base = random(base)^exponent);
    logarithms = u -> [fflog(nfmodpr(K, u, residue)^exponent, base, 3)]);
  a -> my(v = nfeltval(K, a, P)); Mod(concat(v, logarithms(if(v, nfeltmul(K, a, nfeltpow(K, over_pi, v)), a))), 3);
}

\\ The cubic Hilbert symbol at a prime P of a field with the root of unity zeta, as a function with values in Z/3.
hilbert_symbol(K, P, zeta) = {
  my(residue = nfmodprinit(K, P), pi = uniformiser(K, P), class = local_class(K, P, zeta), form);
  my(random_integer = () -> Mod(K.zk * vectorv(#K.zk, i, random(9)), K.pol));
  my(wedge = (a, b) -> my(u = class(a), v = class(b)); concat(vector(#u, j, vector(j - 1, i, u[i] * v[j] - u[j] * v[i]))));
  if(P.p != 3, return((a, b) -> -wedge(a, b)[1]));

  \\ Above 3 it is the skew form that vanishes on all (a, 1 - a), and has (1 + (zeta - 1)^3 c, pi) = Tr c.
  form = matid(#wedge(pi, pi)) * Mod(1, 3);
  while(#form > 1,
    my(a = vector(#form + 5, i, random_integer() * pi^(1 + random(1 + random(3 * P.e / 2)))));
    form *= matker(Mat([wedge(b, 1 - b) | b <- a, b != 0]~) * form));
  my(c = 0);
  until(trace(nfmodpr(K, c, residue)) != 0, c = random_integer());
  form = form[, 1] * trace(nfmodpr(K, c, residue)) / (wedge(1 + (zeta - 1)^3 * c, pi) * form[, 1]);
  (a, b) -> wedge(a, b) * form;
}

\\ The quadratic form phi_p of Theorem 2.1, at a prime of L(zeta) whose degree is prime to 3. `fields` has, for each field
\\ of L(zeta), its nf, the images of t and of zeta, and the factor of L under it.
local_form(fields, traces, p) = {
  my(places = concat([[[P.e * P.f, field, P] | P <- idealprimedec(field[1], p), P.e * P.f % 3] | field <- fields]));
  my([degree, field, P] = vecsort(places, 1)[1], [K, t, zeta, F] = field, symbol = hilbert_symbol(K, P, zeta));
  my(images = Mat([nfalgtobasis(K, t^(i \ 2) * zeta^(i % 2)) | i <- [0..15]]));
  my(embed = a -> images * vectorv(16, i, polcoef(polcoef(a, (i - 1) % 2, 'w), (i - 1) \ 2, 't)));
  \\ A class that is right only modulo p^digits must lie two digits above that, since 1 + p^2 O consists of cubes.
  (class, digits) ->
    my([alpha, s] = class, other = Vecrev(alpha, 8) * traces - 3 * s);
    my(is_zero_divisor = polresultant(other, 'w^2 + 'w + 1, 'w) % F == 0);
    if(digits == oo && is_zero_divisor, return(Mod(0, 3)));
    demand(!is_zero_divisor, "a local point is at a zero of f");
    demand(digits == oo || max(nfeltval(K, embed(alpha), P), nfeltval(K, embed(other), P)) <= P.e * (digits - 2), "a local point is too near a zero of f");
    symbol(embed(alpha), embed(other)) * degree;
}

\\ ---- Independence, by cubic characters at primes l of degree 1. `character(item, l, root)` is in F_l, or 0 if unknown.

are_independent(items, F, character) = {
  my(rows = []);
  if(#items == 0, return(1));
  forprimestep(l = 1000, 10^5, Mod(1, 3),
    foreach(if(poldisc(F) * numerator(SHORT.disc) * denominator(SHORT[1..5]) % l, polrootsmod(F, l), []), root,
      my(values = [iferr(character(item, l, root)^((l - 1) / 3), error, 0) | item <- items]);
      if(vecprod(values) != 0, rows = concat(rows, [[znlog(v, znprimroot(l)^((l - 1) / 3), 3) | v <- values]])));
    if(#rows && matrank(Mat(rows~) * Mod(1, 3)) == #items, return(1));
    if(#rows > 400, break));
  0;
}

\\ ---- The pairing at 3.

\\ The Jacobian of a cubic, which must be the curve E, and the scale between their invariants.
checked_jacobian(C, E) = {
  my(J = ellinit(ellfromeqn(affine(C * substitution([1, 2, 3; 1, 3, 5; 2, 5, 9])))), u);
  demand(#J && ispower(J.disc / E.disc, 12, &u) && [J.c4, J.c6] == [u^4 * E.c4, u^6 * E.c6], "the Jacobian of a cubic is not the curve");
  [J, u];
}

\\ Proves that a cubic has the class alpha and that f belongs to it. Returns what the sum of Theorem 1.3 needs, with the
\\ primes that Lemma 1.5 leaves in it.
checked_class(given, E, factors) = {
  my(element = list -> demand(#list <= 8, "an element of L is too long"); Polrev(numbers(list), 't));
  my(alpha = element(entry(given, "alpha")), C = numbers(entry(given, "cubic"), 10), f = apply(element, entry(given, "form")));
  demand(#f == 10 && C != 0 && denominator(C) == 1, "a cubic or a form has the wrong shape");
  demand(polresultant(alpha, vecprod(factors), 't) != 0, "a class is not invertible");
  my([J, u] = checked_jacobian(C, E));
  [C, f] = in_general_position(C, f, factors);

  my(B = weierstrass_basis(C / abs(u)), ratio = over_class(alpha, B));
  foreach(factors, F, demand(ratio % F != 0 && #nfroots(F, 'x^3 - Mod(ratio, F)), "a cubic does not have its class"));
  my(roots = vector(9, k, if(k == 1, 1, subst(alpha, 't, ROOTS[k])^(1/3))));
  my(s = equivariant_products([[v] | v <- along_lines(roots)], "a class is not in the image of w1")[1]);
  my(contents = [gcd([polresultant(c, F, 't) | c <- concat(f, vector(4, i, f * vectorv(10, j, random(100))))]) | F <- factors]);
  my(primes = Set(concat([factor(abs(n))[, 1]~ | n <- concat([3, J.disc, C[1]], contents)])));
  [[alpha, s], C, J.disc, f, root_of_form(f, B), primes];
}

\\ The power of p in the denominators of some polynomials.
depth(list, p) = max(0, -valuation(list, p));

\\ A polynomial in t and w, modulo F and w^2 + w + 1.
reduced(a, F) = my(low = polcoef(a, 0, 'w), middle = polcoef(a, 1, 'w), high = polcoef(a, 2, 'w)); (low - high) % F + ((middle - high) % F) * 'w;

\\ The matrix of the pairing, by Theorem 1.3. Finding the local points also proves that the cubics are locally soluble.
pairing_matrix(classes, factors) = {
  my(F = vecprod(factors), n = #classes, M = matrix(n, n), all_primes = Set(concat([class[6] | class <- classes])));
  my(traces = vectorv(8, j, recognise_on_lines([vecsum([if(k > 1, ROOTS[k]^(j - 1)) | k <- line]) * !setsearch(line, 1) | line <- LINES])[1]));
  my(fields = concat([[[nfinit([c[1], all_primes]), c[2], c[3], G] | c <- polcompositum(G, 't^2 + 't + 1, 1)] | G <- factors]));
  my(times = (a, b) -> [a[1] * b[1] % F, reduced(a[2] * b[2], F)]);
  foreach(all_primes, p,
    my(phi = local_form(fields, traces, p));
    for(i = 1, n,
      my([own, C, discriminant, f, s, primes] = classes[i]);
      if(!setsearch(primes, p), next);
      my(at = monomials(local_point(C, discriminant, p)), value = [f * at, s * at]);
      my(digits = digits_at(p) - depth(traces, p) - depth(s, p), alone = phi(value, digits));
      for(j = 1, n,
        my(eta = classes[j][1]);
        M[i, j] += phi(times(value, eta), digits - depth(eta, p)) - alone - phi(eta, oo))));
  centerlift(M);
}

curve_of(object) = my(E = ellinit(numbers(entry(object, "ainvs"), 5))); demand(#E, "a curve is singular"); E;
short_model(E) = ellinit([-E.c4 / 48, -E.c6 / 864]);
bits_for(data) = 64 * max(32, longest(data));

\\ Proves the classes and the matrix of some data, and that some points are independent modulo 3. Returns the number of
\\ classes, the rank of the matrix, and the point T of the short model over each field of L.
checked_pairing(data, given_points) = {
  localbitprec(bits_for(data));
  local(BITS = bits_for(data), SHORT, POINTS, ROOTS, INTERPOLATE, ZETA, LINES, THROUGH, LAMBDA);
  my(E = curve_of(data), F = Polrev(numbers(entry(data, "field"), 9), 't));
  demand(polcoef(F, 8) == 1 && denominator(content(F)) == 1 && issquarefree(F), "its field is not given by a monic integral squarefree polynomial of degree 8");
  SHORT = short_model(E);
  my(to_short = P -> [P[1] + E.b2 / 12, P[2] + (E.a1 * P[1] + E.a3) / 2]);
  my(T = [Polrev(numbers(c), 't) | c <- entry(data, "torsion_point")], factors = factor(F)[, 1]~);
  demand(#T == 2 && ellisoncurve(E, Mod(T, F)) && subst(elldivpol(E, 3), 'x, Mod(T[1], F)) == 0, "its point T is not of order 3");
  T = to_short(T);
  label_points(F, T);

  my(classes = [checked_class(given, E, factors) | given <- entry(data, "classes")], n = #classes);
  demand(are_independent(classes, F, (class, l, root) -> subst(class[1][1], 't, root) * Mod(1, l)), "its classes are not independent");
  my(M = if(n, pairing_matrix(classes, factors), matrix(0, 0)));
  demand(entry(data, "matrix") === vector(n, i, M[i, ]), Str("the pairing is ", M, ", and not as it states"));
  demand(M == -M~, "the pairing is not alternating");

  my(points = [to_short(numbers(P, 2)) | P <- given_points]);
  foreach(points, P, demand(ellisoncurve(SHORT, P), "a point is not on the curve"));
  my(tate = (P, l, root) -> elltatepairing(ellinit(SHORT[1..5], l), subst(T, 't, root) * Mod(1, l), P * Mod(1, l), 3));
  demand(are_independent(points, F, tate), "its points are not independent modulo 3");
  [n, matrank(M * Mod(1, 3)), [Mod(T, G) | G <- factors]];
}

verify_pairing(data) = {
  my(E = curve_of(data), points = entry(data, "points"), [n, pairing_rank] = checked_pairing(data, points));
  my(bounds = [n, pairing_rank, max(0, #points - (elltors(E)[1] % 3 == 0))]);
  print("The curve is ", E[1..5], ".");
  print("Proved: the 3-Selmer group has dimension at least ", bounds[1]);
  print("Proved: Sha[3] has dimension at least ", bounds[2]);
  print("Proved: the rank is at least ", bounds[3]);
  print("Not proved here: that the Selmer group is no larger.");
  bounds;
}

\\ ---- The size of a Selmer group at 3, from PARI's class groups (Schaefer and Stoll, Trans. AMS 356).
\\
\\ A side is [E, the list of the [bnf, T]], for some points T of order 3 on the short model of a minimal E. The tangents
\\ at those map the points of E to the fields modulo cubes. A 3-descent has one side, and an isogeny has two. The Selmer
\\ group of a side lies among the S-units whose classes are everywhere those of local points.

make_side(E, points) = [E, [[bnfinit(T[1].mod, 1), T] | T <- points]];

\\ The dimension of the group that the T generate over a field, from the number of them that lie in it.
torsion_dimension(count) = logint(2 * count + 1, 3);

\\ 3, and the primes at which it divides a Tamagawa number.
tamagawa_primes(E) = concat(3, [p | p <- ellglobalred(E)[4][, 1]~, elllocalred(E, p)[4] % 3 == 0]);

\\ A random x of the short model over Q_p. It is often near the singular point, and at 3 it may be in the formal group.
random_abscissa(E, p) = {
  my(singular = if(p <= 3, E.b2 / 12, E.c4 % p, -E.c6 / (12 * E.c4), 0));
  singular + p^if(p <= 3, -2 * random(2), random(3)) * random(p^10);
}

\\ The values of the tangents at a random point over Q_p; or [] if the x has no point, or the precision is too low.
local_tangents(side, primes, p) = {
  my([E, fields] = side, A = -E.c4 / 48, x = random_abscissa(E, p), square = x^3 + A * x - E.c6 / 864, y);
  if(square == 0 || !issquare(square * (1 + O(p^(40 + valuation(E.disc, p)))), &y), return([]));
  my(tangent_at = T -> truncate(y) - T[2] - (3 * T[1]^2 + A) / (2 * T[2]) * (x - T[1]));
  my(values = [tangent_at(field[2]) | field <- fields]);
  for(j = 1, #fields, foreach(primes[j], P,
    if(nfeltval(fields[j][1], values[j], P) > P.e * (padicprec(y, p) - 2), return([]))));
  values;
}

\\ For each side: the class at p of an element of its field j, as a function of the two, and the linear forms that
\\ vanish on the classes of the local points. The dimensions of those images add up to a number that is known.
local_conditions(sides, p) = {
  my(primes = [[idealprimedec(field[1], p) | field <- side[2]] | side <- sides]);
  my(wanted = (p == 3) + vecsum([torsion_dimension(#[P | P <- concat(list), P.e * P.f == 1]) | list <- primes]));
  my(classes = vector(#sides, i,
    my(maps = vector(#primes[i], j, [local_class(sides[i][2][j][1], P) | P <- primes[i][j]]));
    my(zeros = [concat([map(1) | map <- list]) | list <- maps]);
    (j, a) -> concat(vector(#maps, k, if(k == j, concat([map(a) | map <- maps[j]]), zeros[k])))~));
  my(images = [Mat(class(1, 1)) | class <- classes], tries = 0);
  while(vecsum(apply(matrank, images)) != wanted,
    demand(tries++ < 2000, Str("the image of the points over Q_", p, " is not found"));
    my(i = 1 + random(#sides), values = local_tangents(sides[i], primes[i], p));
    if(#values, images[i] = concat(images[i], vecsum(vector(#values, j, classes[i](j, values[j]))))));
  vector(#sides, i, [classes[i], matker(images[i]~)~]);
}

\\ Some primes, and as many more as make those above them generate the class group of a field modulo 3.
generating_primes(K, S) = {
  my(count = #[d | d <- K.cyc, d % 3 == 0], classes = p -> Mat([bnfisprincipal(K, P, 0)[1..count] | P <- idealprimedec(K, p)]));
  if(count == 0, return(S));
  my(span = concat(apply(classes, S)) * Mod(1, 3));
  forprime(p = 2, oo,
    if(matrank(span) == count, return(S));
    if(matrank(concat(span, classes(p) * Mod(1, 3))) > matrank(span), span = concat(span, classes(p) * Mod(1, 3)); S = setunion(S, [p])));
}

\\ A basis of the S-units of a field modulo cubes, as [some elements, a matrix of their exponents].
units_modulo_cubes(K, S) = {
  my(units = bnfunits(K, concat([idealprimedec(K, p) | p <- S]))[1], count = #units - (K.tu[1] % 3 != 0));
  my(products = [if(type(u) == "t_MAT", u, Mat([u, 1])) | u <- units[1..count]]);
  my(elements = Set(concat([[u[i, 1] | i <- [1..#u~], u[i, 2] % 3] | u <- products])), exponents = matrix(#elements, count));
  for(k = 1, count, foreach(products[k]~, term, if(term[2] % 3, exponents[setsearch(elements, term[1]), k] += term[2])));
  [elements, exponents * Mod(1, 3)];
}

\\ A bound for the sum of the dimensions of the Selmer groups. After the primes of S, the conditions at further primes
\\ cut out the classes that are no cohomology classes. That stops once the bound is down to the one that is wanted.
selmer_bound(sides, wanted) = {
  my(S = Set(concat([tamagawa_primes(side[1]) | side <- sides])));
  foreach(sides, side, foreach(side[2], field, S = generating_primes(field[1], S)));
  my(units = [[units_modulo_cubes(field[1], S) | field <- side[2]] | side <- sides]);
  my(bases = [matid(vecsum([#u[2] | u <- list])) * Mod(1, 3) | list <- units]);
  foreach(concat(S, setminus(primes(300), S)), p,
    if(!setsearch(S, p) && vecsum(apply(length, bases)) <= wanted, break);
    my(conditions = local_conditions(sides, p));
    for(i = 1, #sides,
      my([class, forms] = conditions[i]);
      if(#forms == 0 || #bases[i] == 0, next);
      my(values = concat(vector(#units[i], j, Mat([class(j, a) | a <- units[i][j][1]]) * units[i][j][2])));
      bases[i] *= matker(forms * values * bases[i])));
  vecsum(apply(length, bases));
}

\\ The bound for the rank from some sides, on whose Selmer groups the pairing has at least some rank.
descent_bound(sides, pairing_rank, stated) = {
  my(torsion = vecsum([torsion_dimension(#[field | field <- side[2], poldegree(field[1].pol) == 1]) | side <- sides]));
  my(dimension = selmer_bound(sides, stated + torsion + pairing_rank));
  [dimension - torsion - pairing_rank, dimension, pairing_rank];
}

\\ ---- The pairing on the Selmer groups of a 3-isogeny with the kernels Z/3 and mu_3 (van Beek and Fisher, arXiv:1711.02432).

\\ The square root of a rational number, in Q[t] modulo t^2 less its squarefree part; or modulo t if it is a square.
square_root(n) = {
  my(d = core(numerator(n) * denominator(n)), c);
  issquare(n / d, &c);
  if(d == 1, Mod(c, 't), Mod(c * 't, 't^2 - d));
}

\\ The side of a curve for its 3-isogeny to another.
isogeny_side(E, target) = {
  my(S = short_model(E));
  foreach(nfroots(, elldivpol(S, 3)), x,
    my(y = square_root(x^3 + S.a4 * x + S.a6), image = ellminimalmodel(ellinit(ellisogeny(S, 'x - x, 1))));
    if(image[1..5] == target[1..5], return(make_side(E, [[Mod(x, y.mod), y]]))));
  demand(0, "no isogeny of degree 3 joins its two curves");
}

\\ An element of the field of side i that is proved to be in its Selmer group.
checked_element(sides, i, coefficients) = {
  my([K, T] = sides[i][2][1], alpha = subst(Polrev(numbers(coefficients)), 'x, T[2]) * T[2]^0);
  demand(alpha != 0 && denominator(content(charpoly(alpha))) == 1, "a class is not a non-zero integer");
  demand(poldegree(K.pol) == 1 || ispower(norm(alpha), 3), "the norm of a class is not a cube");
  foreach(Set(concat(concat([tamagawa_primes(side[1]) | side <- sides]), factor(abs(norm(alpha)))[, 1]~)), p,
    my([class, forms] = local_conditions(sides, p)[i]);
    demand(#forms == 0 || forms * class(1, alpha) == 0, "a class is not in the Selmer group of the isogeny"));
  lift(alpha);
}

\\ A cubic B(x, y) + H(x, y) z + c z^3, with H a multiple of the Hessian of B, has its flexes at the roots of B. Their
\\ tangents over xi z are functions u_i with the product 1, and the function of the pairing is
\\ f = (u_2 / u_0) (1 + u_0 + u_0 u_1)^3. Returns the cubic, its discriminant, 8 f z^3, and the primes that count.
checked_flex_function(given, other_side) = {
  my(C = numbers(entry(given, "cubic"), 10), [a, b, c, d] = [C[1], C[2], C[4], C[7]], B = Pol([a, b, c, d], 's));
  demand(denominator(C) == 1 && a != 0 && polisirreducible(B), "a cubic is not integral, or has a rational flex");
  my(hessian = [b^2 - 3 * a * c, b * c - 9 * a * d, c^2 - 3 * b * d]);
  demand([C[6], C[9]] == 0 && matrank(Mat([hessian, [C[3], C[5], C[8]]]~)) == 1, "a cubic does not have three flexes on z = 0");
  demand(issquare(poldisc(B) * other_side[2][1][1].disc), "a cubic belongs to another isogeny");
  my([J] = checked_jacobian(C, other_side[1]), s = matcompanion(B / a), on_matrix = g -> subst(g, 's, s) * matid(3));
  my(tangent = [on_matrix(substvec(g, ['x, 'y, 'z], ['s, 1, 0])) | g <- gradient(C * monomials(['x, 'y, 'z]))]);
  my(xi = on_matrix(Polrev(numbers(entry(given, "xi"), 3), 's)));
  demand(xi != 0, "xi is 0");
  my(line = [m / (tangent[1]^2 * xi) | m <- tangent], u = line[1] * 'x + line[2] * 'y + line[3] * 'z);
  demand(matdet(u) - 'z^3 == matdet(line[1]) / a * C * monomials(['x, 'y, 'z]), "xi does not solve the norm equation of its cubic");
  my(s1 = trace(u), s2 = (s1^2 - trace(u^2)) / 2, differences = matdet(Mat([(u^k)[, 1] | k <- [0..2]])));
  my(f = 4 * (s1 * s2 + 6 * (s1 * 'z^2 + s2 * 'z) + 9 * 'z^3), root = lift(square_root(poldisc(B / a))));
  my(denominators = [denominator(content(charpoly(m))) | m <- line]);
  [C, J.disc, [f, 4 * differences, root], Set(concat([factor(abs(n))[, 1]~ | n <- concat([6, J.disc], denominators)]))];
}

\\ The rank of the pairing on some classes of side i. Finding the local points proves that the cubics are locally soluble.
isogeny_pairing_rank(sides, i, classes) = {
  if(#classes == 0, return(0));
  demand(Set([side[2][1][1].disc | side <- sides]) == [-3, 1], "it has classes for an isogeny whose kernels are not Z/3 and mu_3");
  local(BITS = bits_for(classes));
  my(K = nfinit('t^2 + 3), zeta = Mod(('t - 1) / 2, K.pol), M = matrix(#classes, #classes));
  my(columns = [checked_element(sides, i, entry(given, "alpha")) | given <- classes]);
  for(row = 1, #classes,
    my([C, discriminant, parts, primes] = checked_flex_function(classes[row], sides[3 - i]));
    foreach(primes, p,
      my(at = substvec(parts, ['x, 'y, 'z], local_point(C, discriminant, p)), value = at[1] + at[2] * at[3]);
      my(digits = digits_at(p) - depth(parts[1..2], p) - depth(parts[3], p));
      foreach(idealprimedec(K, p), P,
        demand(nfeltval(K, value, P) <= P.e * (digits - 2), "a local point is too near a zero of f");
        my(symbol = hilbert_symbol(K, P, zeta));
        M[row, ] += [symbol(value, b) | b <- columns])));
  matrank(M * Mod(1, 3));
}

\\ ---- The certificate of a rank.

\\ Whether points are independent modulo a prime l, as their images in some groups E(F_p) of order l m show.
are_independent_modulo(E, points, l) = {
  my(rows = []);
  forprime(p = 11, 10^5,
    if(E.disc * denominator(concat(points)) % p == 0, next);
    my(reduced = ellinit(E[1..5], p), order = ellcard(reduced));
    if(valuation(order, l) != 1, next);
    my(images = [ellmul(reduced, P * Mod(1, p), order / l) | P <- points], bases = [Q | Q <- images, Q != [0]]);
    if(#bases, rows = concat(rows, [[elllog(reduced, Q, bases[1], l) | Q <- images]]));
    if(#rows && matrank(Mat(rows~) * Mod(1, l)) == #points, return(1));
    if(#rows > #points + 20, break));
  0;
}

\\ No point of finite order has an order that is divisible by a prime from 11 on.
have_full_rank(E, points) = {
  if(#points == 0, return(1));
  forprime(l = 11, 30, if(are_independent_modulo(E, points, l), return(1)));
  0;
}

\\ The minimal model of the curve of a descent, which must be isogenous to E.
relative_of(E, object) = {
  my(F = ellminimalmodel(curve_of(object)));
  demand(#[c | c <- ellisomat(E, 0, 1)[1], ellminimalmodel(ellinit(c))[1..5] == F[1..5]], "the curve of its descent is not isogenous to its own");
  F;
}

\\ Each route returns its bound for the rank, what that assumes, and the reason.
by_l_function(E, given) = {
  my(order = entry(given, "order"));
  demand((order === 0 || order === 1) && ellrootno(E) == (-1)^order, "the L-function does not vanish to its order");
  localbitprec(40);
  my(value = ellL1(E, order));
  demand(abs(value) > 2^-24, "the L-function does not vanish to its order");
  [order, "without GRH, if PARI's numerical value is right", Strprintf("%s(1) = %.6g is not 0", ["L", "L'"][order + 1], value)];
}

UNDER_GRH = "assuming GRH for PARI's class groups";

descent_reason(group, dimension, pairing_rank) = Str(group, " has dimension at most ", dimension, ", and the pairing has rank at least ", pairing_rank);

\\ PARI has its own 2-descent and its own pairing on it, so the quartics are not read.
by_two_descent(E, given) = {
  my(F = relative_of(E, given), [lower, upper, pairing_rank] = ellrank(F), torsion = #[d | d <- elltors(F)[2], d % 2 == 0]);
  [upper, UNDER_GRH, descent_reason(Str("the 2-Selmer group of ", F[1..5]), upper + pairing_rank + torsion, pairing_rank)];
}

by_three_descent(E, given, stated) = {
  my(F = relative_of(E, given), [n, pairing_rank, points] = checked_pairing(given, []));
  demand(curve_of(given).disc == F.disc, "the curve of its descent is not minimal");
  my([bound, dimension] = descent_bound([make_side(F, points)], pairing_rank, stated));
  [bound, UNDER_GRH, descent_reason(Str("the 3-Selmer group of ", F[1..5]), dimension, pairing_rank)];
}

by_isogeny(E, given, stated) = {
  demand(#given == 2, "an isogeny has two sides");
  my(curves = [relative_of(E, side) | side <- given], sides = vector(2, i, isogeny_side(curves[i], curves[3 - i])));
  my(pairing_rank = sum(i = 1, 2, isogeny_pairing_rank(sides, i, entry(given[i], "classes"))));
  my([bound, dimension] = descent_bound(sides, pairing_rank, stated));
  my(group = Str("the sum of the Selmer groups of a 3-isogeny from ", curves[1][1..5], " and its dual"));
  [bound, UNDER_GRH, descent_reason(group, dimension, pairing_rank)];
}

upper_bound(E, data, stated) = {
  if(has(data, "l_function"), return(by_l_function(E, entry(data, "l_function"))));
  if(has(data, "two_descent"), return(by_two_descent(E, entry(data, "two_descent"))));
  if(has(data, "three_descent"), return(by_three_descent(E, entry(data, "three_descent"), stated)));
  by_isogeny(E, entry(data, "isogeny"), stated);
}

verify_rank(data) = {
  my(E = curve_of(data), points = [numbers(P, 2) | P <- entry(data, "points")], bound = oo, assumption, reason);
  demand(!has(data, "classes"), "it has the keys of another format");
  demand(denominator(E[1..5]) == 1, "its curve is not integral");
  foreach(points, P, demand(ellisoncurve(E, P), "a point is not on the curve"));
  demand(have_full_rank(E, points), "its points are not seen to be independent");
  if(has(data, "rank_bound"),
    my(stated = entry(data, "rank_bound"));
    demand(type(stated) == "t_INT" && stated >= #points, "its upper bound is below its lower bound");
    [bound, assumption, reason] = upper_bound(E, data, stated);
    demand(#points <= bound && bound <= stated, Str("it states the upper bound ", stated, ", but its evidence gives ", bound)));
  print("The curve is ", E[1..5], ".");
  print("Proved: the rank is at least ", #points);
  print(if(bound == oo, "Not proved here: any upper bound.", Str("Proved: the rank is at most ", bound, ", ", assumption, "\n  since ", reason)));
  [#points, bound];
}

verify(file) = {
  my(data = read_json(file), format = entry(data, "ctp_certificate"));
  demand(format === 2 || format === 3, "it is not of format 2 or 3");
  demand(!has(data, "base"), "it is over a number field, which only ctp verify can check");
  addprimes([p | p <- numbers(entry(data, "primes")), type(p) == "t_INT" && p > 1 && ispseudoprime(p)]);
  if(format == 2, verify_pairing(data), verify_rank(data));
}
