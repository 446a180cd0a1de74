#!/usr/bin/env bash
# Installs the real peers: Debian's packages, and Kafka into a cache outside the checkout. What is there is kept.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cache=${TRUNKLINE_PEER_CACHE:-$HOME/.cache/trunkline-peers}

missing=()
command -v java >/dev/null || missing+=(default-jre-headless)
command -v mvn >/dev/null || missing+=(maven)
for module in heat keystone; do
  /usr/bin/python3 -I -c "import $module" 2>/dev/null || missing+=("python3-$module")
done
if [ ${#missing[@]} -gt 0 ]; then
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "These tests need the Debian packages ${missing[*]}. Install them and run this again." >&2
    exit 1
  fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

if ! cmp -s "$here/kafka.pom.xml" "$cache/kafka/pom.xml"; then
  rm -rf "$cache/kafka"
  mvn -B -q -f "$here/kafka.pom.xml" dependency:copy-dependencies -DoutputDirectory="$cache/kafka"
  cp "$here/kafka.pom.xml" "$cache/kafka/pom.xml"
fi
