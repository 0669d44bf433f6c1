# On 28042a1 the 3-descent leaves 13 cubics to search, up to sign. The pairing leaves one.

curve E = 28042a1
assert dim(selmer(E)) == 3 and rank_bound(E) == 1

C = pairing_kernel(E)[1]
P = points(C)[1]
print "the cubic", C, "has the point", P

# The covering map takes it to a point of the curve.
covering_map(E, C, P)
pairing(E)
