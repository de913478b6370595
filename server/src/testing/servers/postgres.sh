#!/usr/bin/env bash
# A real PostgreSQL on loopback, with its programs in $POSTGRES_BIN, until this script is ended.
# Usage: postgres.sh EMPTY_DIR PORT     (login: test / testsecret)
set -euo pipefail
dir=$1 port=$2
as_owner=()
echo testsecret >"$dir/password"
# PostgreSQL refuses to run as root.
if [[ $EUID == 0 ]]; then
  chown -R nobody "$dir"
  as_owner=(setpriv --reuid nobody --regid nogroup --clear-groups)
fi
cd "$dir"
"${as_owner[@]}" "$POSTGRES_BIN/initdb" -D data -U test --pwfile password -A password -E UTF8 --no-locale --no-sync >init.log
"${as_owner[@]}" "$POSTGRES_BIN/postgres" -D data -h 127.0.0.1 -p "$port" -k "" -F -N 200 2>server.log &
trap 'kill -QUIT $(jobs -p) 2>/dev/null; wait' EXIT
trap 'exit 0' TERM INT
until "$POSTGRES_BIN/pg_isready" -q -h 127.0.0.1 -p "$port"; do
  kill -0 $!
  sleep 0.1
done
echo "ready postgres://test:testsecret@127.0.0.1:$port/postgres"
wait
