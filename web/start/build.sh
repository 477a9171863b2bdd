#!/usr/bin/env bash
# Bundles the TypeScript into the site that Trunk has staged. The service worker goes last: it lists and names the rest.
set -euo pipefail
cd "$(dirname "$0")"

bundle() { ../node_modules/.bin/esbuild --bundle --minify --target=es2022 --log-level=warning --outdir="$TRUNK_STAGING_DIR" "$@"; }

bundle --format=esm main.ts
bundle loader.ts
release=$(cd "$TRUNK_STAGING_DIR" && find . -type f | sort | xargs cat | cksum | cut -d' ' -f1)
# The OWL module is large, and most visits never need it.
files=$(cd "$TRUNK_STAGING_DIR" && find . -type f ! -name 'import*' | sort | sed 's/.*/"&"/' | paste -sd, -)
bundle offline.ts --define:RELEASE="\"$release\"" --define:FILES="[$files]"
