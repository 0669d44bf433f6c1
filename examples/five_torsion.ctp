# Section 2 of the paper for p = 5: phi is the local invariant of the algebra A_rho.

curve E = 11a1
L = torsion_algebra(E, 5)
t = generator(L)

a = corestriction(t + 1)
A = obstruction_algebra(a)
values = [phi(a, v) for v in obstruction_primes(a)]
print "phi at", obstruction_primes(a), "is", values
assert sum(values) == 0
assert local_invariant(A, 11) == phi(a, 11)

# It vanishes on the classes of points.
assert phi(point_class(point(E, 5, 5), 5), 5) == 0
