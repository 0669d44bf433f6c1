# Selmer's counterexample to the Hasse principle.

cubic C = 3x^3 + 4y^3 + 5z^3
curve E = minimal_model(jacobian(C))
assert E == curve("24300y2")

# It has points everywhere locally.
assert is_locally_soluble(C)
for p in bad_primes(E) { print "a point modulo", str(p) + "^5:", local_point(C, p, 5) }

# A cubic with a rational point would pair to zero with every class.
row = [pair(C, b) for b in basis(selmer(E))]
print "its row of the pairing:", row
assert any([value != 0 for value in row])
