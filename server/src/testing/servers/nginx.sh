#!/usr/bin/env bash
# nginx on loopback with deploy/nginx.conf, before the two ports in $UPSTREAM_PORTS, until this script is ended.
# Usage: nginx.sh EMPTY_DIR PORT
set -euo pipefail
dir=$1 port=$2
read -r first second <<<"$UPSTREAM_PORTS"
PATH=$PATH:/usr/local/sbin:/usr/sbin

sed "s/:8080;/:$port;/; s/:8081;/:$first;/; s/:8082;/:$second;/" "$(dirname "$0")/../../../../deploy/nginx.conf" >"$dir/site.conf"
cat >"$dir/nginx.conf" <<CONF
daemon off;
master_process off;
pid $dir/nginx.pid;
error_log $dir/error.log;
events {}
http {
  access_log off;
  client_body_temp_path $dir/body;
  proxy_temp_path $dir/proxy;
  fastcgi_temp_path $dir/fastcgi;
  scgi_temp_path $dir/scgi;
  uwsgi_temp_path $dir/uwsgi;
  include $dir/site.conf;
}
CONF

echo "ready http://127.0.0.1:$port"
exec nginx -e "$dir/error.log" -c "$dir/nginx.conf"
