#!/usr/bin/env bash
# Installs the real peers into a cache outside the checkout. What is already there is kept.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cache=${TRUNKLINE_PEER_CACHE:-$HOME/.cache/trunkline-peers}
mkdir -p "$cache"

if ! command -v mvn >/dev/null || ! command -v java >/dev/null; then
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo 'Kafka needs Java 17 and Maven. Install them and run this again.' >&2
    exit 1
  fi
  apt-get update -qq
  apt-get install -y -qq default-jre-headless maven
fi

if ! cmp -s "$here/kafka.pom.xml" "$cache/kafka/pom.xml"; then
  rm -rf "$cache/kafka"
  mvn -B -q -f "$here/kafka.pom.xml" dependency:copy-dependencies -DoutputDirectory="$cache/kafka"
  cp "$here/kafka.pom.xml" "$cache/kafka/pom.xml"
fi
