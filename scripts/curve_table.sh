#!/usr/bin/env bash
# Makes data/curves/ from John Cremona's tables, through PARI/GP and its elldata package:
# every curve of conductor below 10000, and the labelled curves of the tables in tests/curves. A file holds a thousand
# conductors, so that a label costs little to look up.
set -euo pipefail
cd "$(dirname "$0")/.."
{
  echo 'forell(E, 1, 9999, print(E[1], " ", strjoin(strsplit(Str(E[2]), " "), "")))' | gp -q -s 200M
  awk -F'\t' 'FNR > 1 && $1 != "-" && $3 >= 10000 { print $1, $2 }' tests/curves/*.tsv | sort -u | sort -sn
} | awk -F'[a-z]' '{ print > "data/curves/" ($1 < 10000 ? int($1 / 1000) : "larger") ".txt" }'
