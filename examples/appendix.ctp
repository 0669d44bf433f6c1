# The form f_1 from the appendix of Fisher and Newton, and the column of local values that it gives.

curve E = 17127b1
field L = Q[u]/(u^8 - 5u^6 + 6u^4 - 3)
alpha = (u^7 + u^6 - 4u^5 - 3u^4 + 2u^3 + 1)/2
beta  = (u^7 - 6u^5 + 10u^3 + 3u^2 - 3u - 5)/2
gamma = (632u^7 - 142u^6 - 2275u^5 + 642u^4 + 629u^3 - 720u^2 + 1059u - 625)/2

cubic C1 = 12x^3 + 7x^2 y - x^2 z + 20x y^2 - 99xyz + 24x z^2 + 43y^3 + 13y^2 z - 17y z^2 + 80z^3
cubic f1 =
  (10u^7 - 8u^6 - 56u^5 + 42u^4 + 60u^3 - 39u^2 + 36u - 29) x^3 +
  1/2 (76u^7 - 30u^6 - 321u^5 + 136u^4 + 173u^3 - 70u^2 + 213u - 103) x^2 y +
  1/2 (-43u^7 - 24u^6 + 118u^5 + 8u^4 - 106u^3 + 67u^2 + 15u + 43) x^2 z +
  1/2 (135u^7 - 74u^6 - 499u^5 + 260u^4 + 145u^3 - 47u^2 + 210u - 118) x y^2 +
  1/2 (129u^7 + 48u^6 - 446u^5 - 75u^4 + 73u^3 - 15u^2 + 237u - 36) x y z +
  1/2 (83u^7 - 19u^6 - 200u^5 + 192u^4 - 27u^3 + 78u^2 + 54u - 82) x z^2 +
  1/2 (15u^7 - 40u^6 - 32u^5 + 79u^4 - 87u^3 + 47u^2 - 27u + 32) y^3 +
  1/2 (-61u^7 + 46u^6 + 295u^5 - 260u^4 - 299u^3 + 149u^2 - 300u + 240) y^2 z +
  1/2 (-140u^7 + 84u^6 + 537u^5 - 314u^4 - 193u^3 + 32u^2 - 405u + 167) y z^2 +
  1/2 (-105u^7 - 86u^6 + 276u^5 + 158u^4 + 26u^3 - 11u^2 - 189u - 115) z^3

# This first proves that f1 has the right divisor and scaling.
assert contributing_primes(C1, f1) == [3, 11, 173]

# The column headed f_1. Another local point changes an entry by a power of gamma.
modulo_gamma(a, b, p) = any([is_local_cube(a / (b gamma^k), p) for k in 0..2])
assert modulo_gamma(local_value(C1, f1, 3), gamma, 3)
assert modulo_gamma(local_value(C1, f1, 11), gamma^2, 11)
assert modulo_gamma(local_value(C1, f1, 173), beta, 173)
assert not modulo_gamma(local_value(C1, f1, 173), 1, 173)

# The two sums that follow it, term by term.
print "<alpha, alpha>:", local_terms(C1, f1, alpha)
print "<alpha, gamma>:", local_terms(C1, f1, gamma)
assert pair(C1, f1, alpha) == 0
assert pair(C1, f1, gamma) == 1
