# ctp certificate, format 1. Check it with: ctp run FILE
#
# It proves that the cubics below are everywhere locally soluble, that their classes are independent, and that
# the Cassels-Tate pairing on them has the stated values. The check uses no class group, no search for points or
# relations, and no GRH. It does not prove that the Selmer group is complete, so it does not prove the upper
# bound for the rank.

primes = [3, 227]
use_primes(primes)
curve E = [1, 1, 0, -1154, -15345]
assert bad_primes(E) == primes

# The algebra of the points of order 3, and the point T over it.
field L = Q[t]/(t^8 - 6t^4 + 235t^2 - 3)
set_torsion_point(E,
  (t^6 - 3t^2 + 175)/3,
  (-235t^7 - 3t^6 - 12t^5 + 1410t^3 + 9t^2 - 55189t - 525)/18)

alpha1 = (17t^7 + t^6 + t^5 - t^4 - 112t^3 + 22t^2 + 3891t + 546)/18
alpha2 = (t^6 - t^4 + 9t^3 - 5t^2 + 27t - 3)/18
classes = [alpha1, alpha2]
assert are_independent(classes)

# The cubic for alpha1. With these invariants it has good reduction, and so points, away from the bad primes.
cubic C1 = 2x^3 - 2x^2 y + x^2 z + x y^2 - 9x y z + x z^2 + 3y^3 + y^2 z - 4y z^2 + 5z^3
assert c4(C1) == c4(E) and c6(C1) == c6(E)
assert is_class_of(C1, alpha1)
# Local points, by Hensel's lemma. A precision of 0 would prove nothing; -1 marks a rational point.
P1_3 = [258743800969, 4, 32]
assert evaluate(C1, P1_3) == 34644943446147115690120457313081114
assert point_precision(C1, P1_3, 3) == 24
P1_97 = [11371643177589364404, 2127736501, 8562448731]
assert evaluate(C1, P1_97) == 2941031440191465002639225163727714235295580436199393727569
assert point_precision(C1, P1_97, 97) == 10
P1_227 = [192, 133, 141]
assert evaluate(C1, P1_227) == -2652495
assert point_precision(C1, P1_227, 227) == 1
# The form f. The next assertion first proves that it has the right divisor and scaling.
f1 = cubic([
  (-106813668455424t^7 - 58516887264221t^6 + 58313731330299t^5 + 15904559830922t^4 + 772373167618767t^3 - 134905677356492t^2 - 23773320958556349t + 1509218161900680)/6,
  (479730314006296t^7 + 154923338996191t^6 - 136030449155092t^5 - 166759140940165t^4 - 4817768386302269t^3 + 2099935868993833t^2 + 108161597239497105t - 9892261333661817)/18,
  0,
  (-506277544299342t^7 - 190516011909583t^6 + 201614786212317t^5 + 96715446812464t^4 + 3167227916360931t^3 - 687034142153746t^2 - 112864867339713003t + 9014444488117560)/18,
  (415329092693075t^7 + 312193664667978t^6 - 285350050318031t^5 - 164959020532479t^4 - 4081856792959309t^3 + 1611308642314227t^2 + 90931492750801143t - 2605733955754020)/6,
  (-129819416807758t^7 + 7053948059067t^6 - 10549091352389t^5 + 66063831717663t^4 + 1397992259813963t^3 - 612877940601156t^2 - 30645145884380478t + 546369121860345)/6,
  (-222122100570958t^7 - 117925917620337t^6 + 109656928902847t^5 + 68960365252299t^4 + 1834967490335555t^3 - 631645040564550t^2 - 48954609778533450t + 3325558861883151)/6,
  (-279270102256887t^7 - 175354020302911t^6 + 158176736875875t^5 + 91036529563921t^4 + 2277009925618416t^3 - 970775304769414t^2 - 58738334283007353t + 14403727550046576)/18,
  (413914194510410t^7 + 348535464300791t^6 - 425104806803411t^5 - 130701272156225t^4 - 3499010145957817t^3 + 1363411398223544t^2 + 88829304007018260t - 19384476519236577)/18,
  (-139741491043160t^7 - 158905324676536t^6 + 151122064628714t^5 + 138492879571411t^4 + 2110472348955844t^3 - 1172836600898866t^2 - 29279885183014413t + 3465721294385709)/6])
assert contributing_primes(C1, f1) == [3, 97]
terms1 = [
  [local_term(C1, f1, b, 3, P1_3) for b in classes],
  [local_term(C1, f1, b, 97, P1_97) for b in classes]]
assert terms1 == [[0, 0], [0, 1]]
row1 = [sum(column) for column in transpose(terms1)]
assert row1 == [0, 1]

# The cubic for alpha2. With these invariants it has good reduction, and so points, away from the bad primes.
cubic C2 = x^3 + 2x^2 z + x y^2 + 9x y z - 3x z^2 + 3y^3 - y^2 z + 3y z^2 - 9z^3
assert c4(C2) == c4(E) and c6(C2) == c6(E)
assert is_class_of(C2, alpha2)
# Local points, by Hensel's lemma. A precision of 0 would prove nothing; -1 marks a rational point.
P2_3 = [68586607047, 151, 60]
assert evaluate(C2, P2_3) == 322639813373383690834992379348923
assert point_precision(C2, P2_3, 3) == 27
P2_109 = [12728700632, 49, 3]
assert evaluate(C2, P2_109) == 2062301783390585014417528615840
assert point_precision(C2, P2_109, 109) == 5
P2_227 = [99, 152, 3]
assert evaluate(C2, P2_227) == 14189997
assert point_precision(C2, P2_227, 227) == 1
# The form f. The next assertion first proves that it has the right divisor and scaling.
f2 = cubic([
  0,
  (-946755914893t^7 + 237159335980t^6 - 250698364895t^5 - 1851316052347t^4 + 6775628163623t^3 + 4366179199561t^2 - 215890478937969t + 6602183441412)/6,
  (552063745174t^7 - 90366529348t^6 + 405848653121t^5 + 445249940860t^4 - 5262710480576t^3 - 1471986440491t^2 + 144152268868947t - 28170289969404)/2,
  (-1241311632881t^7 - 59646262985t^6 - 200971723855t^5 + 1847827498625t^4 + 4526766557512t^3 - 16542699957554t^2 - 289511767195833t - 1032569555304)/6,
  (-9430086694109t^7 + 1607742335300t^6 - 2444523402847t^5 - 3477096305897t^4 + 66079734265807t^3 + 34657616263079t^2 - 2255656400382153t + 123933935256762)/6,
  (2087380441544t^7 - 609033257141t^6 + 1444344730321t^5 + 1691510192213t^4 - 21745377030319t^3 - 3220966499906t^2 + 538660304548752t - 102636038983953)/2,
  (-868140264332t^7 + 272430770515t^6 - 96461338588t^5 - 576701925667t^4 + 5373076710025t^3 + 6857037881083t^2 - 208437040191837t + 8172644188263)/2,
  (-6464021283601t^7 - 574114886053t^6 + 2008360729771t^5 - 2524839079502t^4 + 21645048853394t^3 + 8694418505786t^2 - 1417034292693468t - 198872035334997)/6,
  (-5140553411747t^7 - 155781311126t^6 + 1092830411531t^5 - 1276348028287t^4 + 26855484741685t^3 + 16704334157011t^2 - 1171934179740147t - 75040140642546)/2,
  (1949413206636t^7 - 933380096223t^6 + 2254679157162t^5 + 1994565546471t^4 - 24293758696527t^3 - 7032553388553t^2 + 513834315231999t - 116497232528535)/2])
assert contributing_primes(C2, f2) == [3, 109]
terms2 = [
  [local_term(C2, f2, b, 3, P2_3) for b in classes],
  [local_term(C2, f2, b, 109, P2_109) for b in classes]]
assert terms2 == [[0, 0], [-1, 0]]
row2 = [sum(column) for column in transpose(terms2)]
assert row2 == [-1, 0]

M = matrix([row1, row2], 3)
assert transpose(M) == -M
assert rank(M) == 2

print "Proved: the 3-Selmer group has dimension at least", len(classes)
print "Proved: Sha[3] has dimension at least", rank(M)
print "Not proved here: that the Selmer group is no larger."
