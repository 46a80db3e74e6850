#!/bin/sh
# Refreshes the third-party JavaScript that is checked in. Needs npm and node; building the product does not.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# copy_from_package PACKAGE VERSION FILE DIRECTORY copies one file of a package, and its licence.
copy_from_package() {
	mkdir "$1"
	tar -xzf "$(npm pack --silent "$1@$2")" -C "$1" --strip-components=1
	install -m 644 "$1/$3" "$4/"
	install -m 644 "$1/LICENSE" "$4/$1.LICENSE.txt"
}

vendor=$root/static/vendor
copy_from_package htmx.org 2.0.11 dist/htmx.min.js "$vendor"
# Keep these two versions together: other pairs lose the labels of 3D axes.
copy_from_package echarts 6.1.0 dist/echarts.min.js "$vendor"
copy_from_package echarts-gl 2.1.0 dist/echarts-gl.min.js "$vendor"
# ClayGL is compiled into echarts-gl, whose own licence does not mention it.
tar -xzOf "$(npm pack --silent claygl@1.3.0)" package/LICENSE >"$vendor/claygl.LICENSE.txt"
cat echarts/NOTICE echarts/licenses/* >"$vendor/echarts.NOTICE.txt"
copy_from_package axe-core 4.14.1 axe.min.js "$root/internal/browsertest/testdata"

# echarts-gl compiles sizes such as "[width * 1.0 / 2, height / 2]" with new Function, which the content
# security policy forbids. They use only products and quotients, so a small interpreter replaces that call.
node - "$vendor/echarts-gl.min.js" <<'JS'
const fs = require("fs");
const file = process.argv[2];
const call = 'new Function("width","height","dpr","return "+t[1])';
const interpreter = (source) => (width, height, dpr) => {
	const names = { width, height, dpr };
	const sizes = source.replace(/[[\]\s]/g, "").split(",").map((product) =>
		("*" + product).match(/[*/][^*/]+/g).reduce((size, step) => {
			const factor = names[step.slice(1)] ?? Number(step.slice(1));
			return step[0] === "*" ? size * factor : size / factor;
		}, 1));
	return source.includes("[") ? sizes : sizes[0];
};
const parts = fs.readFileSync(file, "utf8").split(call);
if (parts.length !== 2) throw new Error("echarts-gl no longer has exactly one call to replace");
fs.writeFileSync(file, parts.join(`(${interpreter})(t[1])`));
JS
