#!/usr/bin/env bash
# nginx on loopback, passing /files/ on to the port in $UPSTREAM_PORT, until this script is ended.
# Usage: nginx.sh EMPTY_DIR PORT
set -euo pipefail
dir=$1 port=$2
PATH=$PATH:/usr/local/sbin:/usr/sbin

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
  server {
    listen 127.0.0.1:$port;
    # From here on, this is the configuration in docs/configuration.md.
    large_client_header_buffers 4 64k;
    location /files/ {
      proxy_pass http://127.0.0.1:$UPSTREAM_PORT;
      proxy_set_header Host \$http_host;
      proxy_http_version 1.1;
      proxy_buffering off;
      proxy_buffer_size 16k;
      proxy_buffers 4 16k;
      client_max_body_size 64m;
    }
  }
}
CONF

echo "ready http://127.0.0.1:$port"
exec nginx -e "$dir/error.log" -c "$dir/nginx.conf"
