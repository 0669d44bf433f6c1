# Section 3 of the paper over Q: from a point of the Jacobian to a determinantal representation.

cubic C = x^3 + 2y^3 - 3z^3 + xyz - x^2 z
P = covering_map(C, [1, 1, 1])

# The centre of the Clifford algebra is the coordinate ring of the Jacobian.
A = clifford(C)
a = A.jacobian
assert A.eta^2 + a[1] A.xi A.eta + a[3] A.eta == A.xi^3 + a[2] A.xi^2 + a[4] A.xi + a[5]

# Its specialisation at P is split, and a trivialisation gives the cube.
assert local_invariants(specialise(A, P)) == []
M = cube(C, P)
assert det(x M[1] + y M[2] + z M[3]) == C
assert cube_point(M) == P
print "the embedding with hyperplane section H + P:", reduce(cubics(M)[2])
