#!/usr/bin/env bash
# A real SFTP server (OpenSSH) on loopback for the current user, until this script is ended.
# Needs: apt-get install -y --no-install-recommends openssh-server
# Usage: sftp.sh EMPTY_DIR PORT     (writes the client's key to DIR/id and the host key to DIR/known_hosts)
# SSHD_SETTINGS holds lines that take precedence over those below.
set -euo pipefail
dir=$(realpath "$1") port=$2
ssh-keygen -q -t ed25519 -N '' -f "$dir/host"
ssh-keygen -q -t ecdsa -N '' -f "$dir/host-ecdsa"
ssh-keygen -q -t ed25519 -N '' -f "$dir/id"
cp "$dir/id.pub" "$dir/authorized_keys"
echo "[127.0.0.1]:$port $(cut -d' ' -f1,2 "$dir/host.pub")" >"$dir/known_hosts"
cat >"$dir/sshd_config" <<CONF
${SSHD_SETTINGS:-}
ListenAddress 127.0.0.1:$port
HostKey $dir/host
HostKey $dir/host-ecdsa
AuthorizedKeysFile $dir/authorized_keys
PidFile none
StrictModes no
MaxStartups 100
PasswordAuthentication no
KbdInteractiveAuthentication no
DisableForwarding yes
PermitUserRC no
Subsystem sftp internal-sftp
ForceCommand internal-sftp
CONF
[[ $EUID == 0 ]] && mkdir -p /run/sshd
echo "ready sftp://$(id -un)@127.0.0.1:$port"
exec /usr/sbin/sshd -D -E "$dir/sshd.log" -f "$dir/sshd_config"
