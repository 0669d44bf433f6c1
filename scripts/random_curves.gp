\\ Random curves over number fields, each with a point, and what PARI finds for its torsion and for the height.
\\ A line has the field, its class number and complex places, the curve, the point, the torsion and the absolute height.

default(realprecision, 60);
default(debugmem, 0);
default(parisizemax, 10^9);

randomField(degree) =
{
  my(f = 0);
  until(polisirreducible(f), f = a^degree + sum(k = 0, degree - 1, (random(2 * (48 \ degree^2) + 3) - 48 \ degree^2 - 1) * a^k));
  f;
}

randomInteger(K, size) = nfbasistoalg(K, vectorv(poldegree(K.pol), i, random(2 * size + 1) - size));

\\ Coefficients and a point. The kinds are: general, with additive reduction, and with points of order 2, 3, 4 and 5.
randomCurve(K, kind) =
{
  my([r, s, t, u, x, y] = vector(6, i, randomInteger(K, 2)), p = prime(1 + random(3)));
  if(kind == 0, return([[r, s, t, u, y^2 + r*x*y + t*y - x^3 - s*x^2 - u*x], [x, y]]));
  if(kind == 1, return([[0, p*s, 0, p^2*u, p^4*y^2 - p^3*(x^3 + s*x^2 + u*x)], [p*x, p^2*y]]));
  if(kind == 2, return([[0, s, 0, x*y^2 - x^2 - s*x, 0], [x, x*y]]));
  if(kind == 3, return([[r, 0, y^2*x^3 - y - r*x*y, 0, 0], [x*y, y]]));
  if(kind == 4, return([[1, -t, -t, 0, 0], [0, 0]]));
  [[1 - t, -t, -t, 0, 0], [0, 0]];
}

printCurves(count) =
{
  my(done = 0);
  while(done < count,
    my(K = bnfinit(randomField(2 + done % 5)), [ainvs, P] = randomCurve(K, done \ 5 % 6), E = ellinit(ainvs, K));
    if(#E == 0, next);
    \\ PARI 2.15 fails on the heights of a few points.
    my(height = iferr(ellheight(E, P) / poldegree(K.pol), failure, -1), scale = randomInteger(K, 1));
    if(height == -1, next);
    \\ Every other curve goes to a model that is neither integral nor minimal.
    if(done % 2 && scale, ainvs = ellchangecurve(E, [scale / 2, 1 / 3, 0, 1])[1..5]; P = ellchangepoint(P, [scale / 2, 1 / 3, 0, 1]));
    print(strjoin([K.pol, K.no, K.r2, liftall(ainvs), liftall(P), Vecrev(elltors(E)[2]), strprintf("%.30f", height)], "\t"));
    done++);
}
