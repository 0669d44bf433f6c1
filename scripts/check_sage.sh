#!/usr/bin/env bash
# Tests the Python module and the Sage export in Debian's Sage, which it installs if need be. That is over a gigabyte,
# so it is not part of .ci/run. It tests the command ctp on the PATH, or else that of this checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)

if ! command -v sage > /dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends sagemath > /dev/null
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
if ! command -v ctp > /dev/null; then
  (cd "$checkout" && DENO_INSTALL_ROOT=$scratch deno task --quiet install > /dev/null)
  PATH=$scratch/bin:$PATH
fi
cd "$scratch"
PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$(ctp path) sage -python "$checkout/tests/in_sage.py"
