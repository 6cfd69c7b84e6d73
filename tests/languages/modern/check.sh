#!/usr/bin/env bash
# Converts app.mjs as docs/programs.md says, and compares it with Node's run of the original.
# The arguments are the engine, such as: build/gclab exec
set -euo pipefail
here=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cp "$here/package.json" "$here/app.mjs" "$scratch"
npm install --prefix "$scratch" --ignore-scripts --no-audit --no-fund --loglevel=error
"$here/../../../scripts/es5" "$scratch/app.mjs" "$scratch/app.js"
node "$scratch/app.mjs" >"$scratch/expected"
"$@" "$scratch/app.js" | diff -u "$scratch/expected" -

echo 'Promise.reject(new Error("nobody hears this"));' >"$scratch/rejects.mjs"
"$here/../../../scripts/es5" "$scratch/rejects.mjs" "$scratch/rejects.js"
if "$@" "$scratch/rejects.js" 2>"$scratch/errors"; then
    echo "A rejected promise should end the program" >&2
    exit 1
fi
grep -q 'nobody hears this' "$scratch/errors"
echo "The converted program prints what Node does"
