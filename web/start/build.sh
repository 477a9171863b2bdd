#!/usr/bin/env bash
# Finishes the site that Trunk has staged. The service worker goes last: it lists and names the rest.
set -euo pipefail
cd "$(dirname "$0")"

bundle() { ../node_modules/.bin/esbuild --bundle --minify --target=es2022 --log-level=warning --outdir="$TRUNK_STAGING_DIR" "$@"; }

# wasm-bindgen's scripts are minified in place, and keep their one global name.
for module in app files import; do
  script=$TRUNK_STAGING_DIR/$module.js
  ../node_modules/.bin/esbuild --minify --log-level=warning --allow-overwrite --outfile="$script" "$script"
done
if [ "$TRUNK_PROFILE" = release ]; then packing=preset=9e,dict=4MiB,lc=4,pb=0; else packing=preset=0; fi
xz --check=crc32 --threads=1 --lzma2=$packing "$TRUNK_STAGING_DIR/app_bg.wasm"
# Trunk leaves its own instruction in the page when it injects no script.
sed '/data-trunk/d; /^ *$/d' "$TRUNK_STAGING_DIR/index.html" >"$TRUNK_STAGING_DIR/page"
mv "$TRUNK_STAGING_DIR/page" "$TRUNK_STAGING_DIR/index.html"
bundle --format=esm main.ts
bundle loader.ts
../node_modules/.bin/tsx ../../tools/fonts.mts "$TRUNK_STAGING_DIR"
../node_modules/.bin/tsx ../../tools/licences.ts semnet-web wasm32-unknown-unknown .. >"$TRUNK_STAGING_DIR/THIRD-PARTY.txt"
release=$(cd "$TRUNK_STAGING_DIR" && find . -type f | sort | xargs cat | cksum | cut -d' ' -f1)
# The OWL module is large, and most visits never need it.
files=$(cd "$TRUNK_STAGING_DIR" && find . -type f ! -name 'import*' ! -name '[A-Z][A-Z]*' | sort | sed 's/.*/"&"/' | paste -sd, -)
bundle offline.ts --define:RELEASE="\"$release\"" --define:FILES="[$files]"
