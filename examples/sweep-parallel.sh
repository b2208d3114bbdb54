#!/usr/bin/env bash
# Runs a sweep in shards under GNU parallel, then prints the whole. For other machines, give
# parallel its --sshlogin and keep --out on a shared file system.
# usage: sweep-parallel.sh SHARDS SWEEP-ARGUMENTS... --out DIR
set -euo pipefail
shards=$1
shift

seq "$shards" | parallel --halt now,fail=1 --quote \
  pagewave sweep "$@" --jobs 1 --shard "{}/$shards" >/dev/null
pagewave sweep "$@"
