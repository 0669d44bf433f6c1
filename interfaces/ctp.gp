\\ ctp from PARI/GP. Read this file with  read(externstr("ctp path gp")[1]),  and then see ?ctprank.
\\ A curve is an ellinit over Q or over a number field, the vector of its coefficients, or a Cremona label.
\\ Upper bounds may rest on GRH, as those of bnfinit do, and each result says when they do.

\\ The value of some JSON. An object becomes the vector of its keys and values, and null becomes oo.
ctp_json(text) = {
  my(replace = (s, old, new) -> strjoin(strsplit(s, old), new));
  my(parts = strsplit(replace(replace(text, "\\\\", "/"), "\\\"", "'"), "\""));
  my(words = [["{", "["], ["}", "]"], [":", ","], ["true", "1"], ["false", "0"], ["null", "oo"]]);
  for(i = 1, #parts,
    if(i % 2 == 0, parts[i] = Str("\"", replace(parts[i], "\\", "/"), "\""), foreach(words, word, parts[i] = replace(parts[i], word[1], word[2]))));
  eval(concat(parts));
}

\\ The value under a key; [] if there is none.
ctp_entry(object, key) = forstep(i = 1, #object, 2, if(object[i] == key, return(object[i + 1]))); [];

\\ The polynomial of the field of a curve; 0 over Q.
ctp_modulus(E) = {
  if(type(E) != "t_VEC", return(0));
  if(#E == 16, return(iferr(E.nf.pol, error, 0)));
  foreach(E, c, if(type(c) == "t_POLMOD", return(c.mod)));
  0;
}

\\ A curve as ctp reads it.
ctp_text(E) = {
  if(type(E) == "t_STR", return(E));
  if(type(E) != "t_VEC" || !setsearch([2, 5, 16], #E), error("ctp: a curve must be an ellinit, its coefficients or a label"));
  my(modulus = ctp_modulus(E), coefficients = E[1..min(#E, 5)]);
  my(exact = c -> if(type(c) == "t_COL" && #E == 16 && modulus, c = nfbasistoalg(E.nf, c));
    if(type(c) == "t_POLMOD" && c.mod == modulus, c = subst(lift(c), variable(modulus), 'a); foreach(Vec(c), d, self()(d)); return(c));
    if(type(c) != "t_INT" && type(c) != "t_FRAC", error("ctp: a curve must be over Q or over one number field"));
    c);
  Str(apply(exact, coefficients), if(modulus, Str(" over ", subst(modulus, variable(modulus), 'a)), ""));
}

\\ An element of the field of a curve, from ctp's text for it.
ctp_number(text, modulus) = {
  my(value = eval(strjoin(strsplit(text, "a"), "'a")));
  if(modulus, Mod(subst(value, 'a, variable(modulus)), modulus), value);
}

\\ The report of one command. The curve goes to it in a file, so the shell sees nothing but fixed words and numbers.
ctp_report(command, E, seconds, unconditional) = {
  my(text = ctp_text(E), options = if(unconditional, " --unconditional", ""));
  if(type(seconds) != "t_INT" || seconds < 0, error("ctp: the time limit must be a whole number of seconds"));
  if(seconds, options = Str(options, " --timeout ", seconds));
  my(file = externstr("mktemp")[1], quoted = Str("'", strjoin(strsplit(file, "'"), "'\\''"), "'"), handle = fileopen(file, "w"));
  filewrite(handle, text);
  fileclose(handle);
  my(lines = externstr(Str("ctp ", command, " - --json", options, " < ", quoted, " 2> /dev/null; rm -f ", quoted)));
  if(#lines == 0, error("ctp: the command ctp gave no answer; is it on the PATH?"));
  my(report = ctp_json(lines[1]), failure = ctp_entry(report, "error"));
  if(#failure, error("ctp: ", failure));
  if(type(E) == "t_STR" && #ctp_entry(report, "field"), error("ctp: give a curve over a number field as an ellinit"));
  report;
}

\\ The cubics of a report. Over a number field their variables must come before that of the field, so they are X, Y, Z.
ctp_cubics(report, modulus) = {
  my([x, y, z] = if(modulus, Vecrev([varhigher(name) | name <- ["Z", "Y", "X"]]), ['x, 'y, 'z]));
  my(monomials = [x^3, x^2*y, x^2*z, x*y^2, x*y*z, x*z^2, y^3, y^2*z, y*z^2, z^3]~);
  [[ctp_number(c, modulus) | c <- cubic] * monomials | cubic <- ctp_entry(report, "cubics")];
}

ctp_assumes_grh(report) = #ctp_entry(report, "assumes") > 0;

ctpselmer(E, seconds = 0, unconditional = 0) = {
  my(report = ctp_report("selmer", E, seconds, unconditional));
  [ctp_entry(report, "selmer_dim"), ctp_cubics(report, ctp_modulus(E)), ctp_assumes_grh(report)];
}
addhelp(ctpselmer, "ctpselmer(E, {seconds}, {unconditional}): [d, cubics, grh]. The 3-Selmer group of E has dimension d, and the plane cubics are a basis. grh is 1 if it is shown to be no larger only under GRH.");

ctppairing(E, seconds = 0, unconditional = 0) = {
  my(report = ctp_report("pairing", E, seconds, unconditional), rows = ctp_entry(report, "matrix"));
  my(bounds = [ctp_entry(report, key) | key <- ["rank_lower_bound", "rank_bound"]]);
  [matrix(#rows, #rows, i, j, Mod(rows[i][j], 3)), ctp_cubics(report, ctp_modulus(E)), bounds, ctp_assumes_grh(report)];
}
addhelp(ctppairing, "ctppairing(E, {seconds}, {unconditional}): [M, cubics, [r, R], grh]. M is the Cassels-Tate pairing on the cubics, which are a basis of the 3-Selmer group, and the rank of E is between r and R. grh is 1 if R, and the basis being complete, rest on GRH.");

ctprank(E, seconds = 0, unconditional = 0) = {
  my(report = ctp_report("rank", E, seconds, unconditional), modulus = ctp_modulus(E));
  my(points = [[ctp_number(c, modulus) | c <- P] | P <- ctp_entry(report, "generators")]);
  [ctp_entry(report, "rank_lower_bound"), ctp_entry(report, "rank_bound"), points, ctp_entry(report, "saturated"), ctp_assumes_grh(report)];
}
addhelp(ctprank, "ctprank(E, {seconds = 60}, {unconditional}): [r, R, points, saturated, grh]. The rank of E is between r and R, which is +oo if no bound was found in the time. The r points of E are independent, and saturated is 1 if they generate modulo torsion. grh is 1 if R and that rest on GRH.");

ctpintegral(E, seconds = 0, unconditional = 0) = {
  my(report = ctp_report("integral", E, seconds, unconditional));
  [[[ctp_number(c, 0) | c <- P] | P <- ctp_entry(report, "integral_points")], ctp_entry(report, "complete"), ctp_assumes_grh(report)];
}
addhelp(ctpintegral, "ctpintegral(E, {seconds = 60}, {unconditional}): [points, complete, grh]. The points are those with integer coordinates on E, which is over Q; E may also be the text of an equation. complete is 1 if there are proved to be no others, and grh is 1 if that rests on GRH.");
