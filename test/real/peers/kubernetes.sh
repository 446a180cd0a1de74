# Helm 3 and 4, kube-apiserver and etcd, in $cache/kubernetes/bin. They are built in one Go module, so that the
# Kubernetes libraries are compiled once.
kubernetes_peers() {
  local helm3=v3.22.1 helm4=v4.3.2 minor=37 patch=2 folder=$cache/kubernetes
  local versions="$helm3 $helm4 $minor.$patch"
  [ "$(cat "$folder/versions" 2>/dev/null)" != "$versions" ] || return 0
  if ! command -v go >/dev/null; then
    echo 'These tests need Go 1.26 or later, to build Helm and kube-apiserver.' >&2
    exit 1
  fi
  mkdir -p "$folder/bin" "$folder/module"
  (
    cd "$folder/module"
    export CGO_ENABLED=0
    rm -f go.mod go.sum
    go mod init peers 2>/dev/null
    local kubernetes=k8s.io/kubernetes@v1.$minor.$patch manifest library
    manifest=$(go list -m -f '{{.GoMod}}' "$kubernetes")
    # Kubernetes requires its own libraries at v0.0.0, so whoever depends on it names their release.
    for library in $(awk '$2 == "=>" && $3 ~ /^\.\/staging/ { print $1 }' "$manifest"); do
      go mod edit -replace "$library=$library@v0.$minor.$patch"
    done
    go mod edit -require "$kubernetes" -require "helm.sh/helm/v3@$helm3" -require "helm.sh/helm/v4@$helm4"
    build() { go build -mod=mod -gcflags=all=-dwarf=false -ldflags "-s -w ${3:-}" -o "../bin/$1" "$2"; }
    build helm4 helm.sh/helm/v4/cmd/helm "-X helm.sh/helm/v4/internal/version.version=$helm4"
    build helm3 helm.sh/helm/v3/cmd/helm "-X helm.sh/helm/v3/internal/version.version=$helm3"
    build etcd go.etcd.io/etcd/server/v3
    build kube-apiserver k8s.io/kubernetes/cmd/kube-apiserver \
      "-X k8s.io/component-base/version.gitVersion=v1.$minor.$patch"
  )
  echo "$versions" >"$folder/versions"
}
kubernetes_peers
command -v openssl >/dev/null || debian openssl
