# The smallest solution in positive integers of a/(b + c) + b/(a + c) + c/(a + b) = 4.
# The problem and its answer are from Bremner and MacLeod, "An unusual cubic representation problem" (2014).
cubic C = x/(y + z) + y/(x + z) + z/(x + y) = 4
O = [1, -1, 0]
E = jacobian(C)
print("rank", rank(E), "and torsion", torsion(E).invariants)

# Every rational point is nP + T. Its height grows with n^2, so the first positive one is the smallest.
P = generators(E)[1]
n = 0
positive = []
while len(positive) == 0 {
  n += 1
  for T in torsion(E).points {
    v = from_jacobian(C, O, n P + T)
    if v[1] v[2] > 0 and v[1] v[3] > 0 {
      positive.append([abs(w) for w in v])
    }
  }
}

a = positive[1][1]
b = positive[1][2]
c = positive[1][3]
assert a/(b + c) + b/(a + c) + c/(a + b) == 4
print("from", n, "times the generator:")
print("a =", a)
print("b =", b)
print("c =", c)
