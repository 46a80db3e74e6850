#!/bin/sh
# Builds an archive for each system into dist/, with the manual and the third-party notices. Needs Go, tar and zip.
# Usage: scripts/release.sh [SYSTEM/PROCESSOR...]
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
version=$(git describe --tags --always --dirty)
export CGO_ENABLED=0

print_notice() {
	printf '\n\n======== %s ========\n\n' "$1"
	cat "$2"
}

# notices prints the licences of what the binary includes: Go, each linked module, and the embedded scripts, fonts and data.
notices() {
	echo "Glidepath includes the following work by others."
	print_notice "The Go standard library" "$(go env GOROOT)/LICENSE"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/dashboard | sort -u |
		while read -r module dir; do
			texts=$(find "$dir" -maxdepth 1 -type f \( -iname '*licen[sc]e*' -o -iname 'notice*' -o -iname 'copying*' \) ! -name '*.go' | sort)
			[ -n "$texts" ] || { echo "$module has no licence file" >&2; exit 1; }
			echo "$texts" | while read -r text; do print_notice "$module: ${text##*/}" "$text"; done
		done
	git ls-files '*LICENSE*' '*NOTICE*' ':!*/testdata/*' | while read -r text; do print_notice "$text" "$text"; done
}

mkdir -p dist
for target; do
	export GOOS="${target%/*}" GOARCH="${target#*/}"
	name=glidepath-$version-$GOOS-$GOARCH
	rm -rf "dist/$name" "dist/$name.zip"
	mkdir "dist/$name"
	go build -buildvcs=true -trimpath -ldflags='-s -w' -o "dist/$name/" ./cmd/dashboard
	cp -R README.md compose.yaml docs examples "dist/$name/"
	notices >"dist/$name/THIRD-PARTY-NOTICES.txt"
	if [ "$GOOS" = windows ]; then
		(cd dist && zip -qr "$name.zip" "$name")
	else
		tar -C dist -czf "dist/$name.tar.gz" "$name"
	fi
	rm -r "dist/$name"
	echo "built $name"
done
(cd dist && shasum -a 256 glidepath-"$version"-* >SHA256SUMS)
