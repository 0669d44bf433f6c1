# The ranks of the quadratic twists of 37a1 by the squarefree d up to 500, with two seconds for each.
# It writes twists.csv in the current folder, a row at a time, and refuses to write over an earlier one.
curve E = 37a1
write_csv("twists.csv", [["d", "conductor", "root number", "rank", "regulator", "assumes", "failure"]])

ranks = []
for d in [d for d in 1..500 if is_squarefree(d)] {
  F = twist(E, d)
  try within 2 {
    G = generators(F)
    result = [len(G), regulator(G), mordell_weil(F).assumes, ""]
    ranks.append(len(G))
  } catch reason {
    result = ["", "", "", reason]
  }
  write_csv("twists.csv", [concat([d, conductor(F), root_number(F)], result)], "append")
}

for r in 0..max(ranks) { print "rank", r, "has", len([s for s in ranks if s == r]), "twists" }
