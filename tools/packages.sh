# shellcheck shell=bash
# For ./dev: makes the packages, and tests each as a user gets it, in a folder outside the checkout.

# Every platform's libraries, so that the file is the same wherever it is made.
command_licences() { tsx tools/licences.ts semnet-cli all; }

# Builds the npm package with the Cargo profile given first, into the folder given second.
build_npm() (
  say "Building the npm package"
  [ "$1" = dev ] || use_lean_std
  cargo build --locked --profile "$1" -p semnet-wasm --target wasm32-unknown-unknown
  rm -rf "$2"
  wasm-bindgen --target web --remove-name-section --out-name semnet --out-dir "$2" \
    "target/wasm32-unknown-unknown/${1/dev/debug}/semnet_wasm.wasm"
  cp crates/wasm/package/{package.json,README.md} LICENSE-* "$2"
  esbuild --log-level=warning --format=esm --outdir="$2" crates/wasm/package/node.ts
  tsx tools/licences.ts semnet-wasm wasm32-unknown-unknown >"$2/THIRD-PARTY.txt"
)

# Installs the npm package (a folder or an archive) in a new project, and holds it against the command given second.
test_npm() (
  say "Testing the npm package"
  checkout=$PWD project=$(mktemp -d)
  trap 'rm -rf "$project"' EXIT
  cp tests/npm/* "$project"
  cd "$project" || exit
  npm install --install-links --ignore-scripts --no-audit --loglevel=error "$checkout/$1"
  tsc --noEmit --strict --module nodenext --lib esnext,dom types.ts
  CHECKOUT=$checkout SEMNET=$checkout/$2 node --test --test-reporter=spec package.test.js
)

# The crates that the command is made of.
published_crates() { cargo tree -q --locked -p semnet-cli -e normal --prefix none | grep -o '^semnet[a-z-]*' | sort -u; }

# Installs the command into the folder given first, with the other arguments for Cargo, and asks it a question.
test_install() {
  cargo install -q --debug --root "$1" "${@:2}"
  echo '(subtype Canary Bird) (type tweety Canary)' | "$1/bin/semnet" run - -q '(Bird ?x)' | grep tweety
  "$1/bin/semnet" licences | grep horned-owl
}

test_command() (
  checkout=$PWD
  # With the user's own Rust, and not the one that stands in for wasm, whose Cargo cannot clone.
  export CARGO_TARGET_DIR=$PWD/target/installs PATH=${PATH//"${cache:?}/bin:"/}
  hash -r
  cd "$1" || exit
  say "Installing the command from git, as of the last commit"
  test_install from-git --locked --git "file://$checkout" semnet-cli

  say "Installing the command from its packaged crates"
  patches=()
  for archive in "$checkout"/target/packages/crates/*.crate; do
    tar -xmzf "$archive"
    folder=$(basename "$archive" .crate)
    [[ $folder == semnet-cli-* ]] || patches+=(--config "patch.crates-io.${folder%-*}.path='$PWD/$folder'")
  done
  test_install from-crates --path semnet-cli-* "${patches[@]}"
)

package() {
  local out=target/packages crates=() crate
  outside=$(mktemp -d)
  trap 'rm -rf "$outside"' EXIT
  rm -rf $out target/package
  mkdir -p $out/crates

  say "Packing"
  cp -R dist "$outside/semnet-site"
  tar -czf $out/semnet-site.tar.gz -C "$outside" semnet-site
  rm -r "$outside/semnet-site"
  tsx tools/single-file.ts dist >$out/semnet.html
  npm pack --loglevel=error --pack-destination $out ./target/npm
  for crate in $(published_crates); do crates+=(-p "$crate"); done
  cargo package -q --locked --no-verify --allow-dirty "${crates[@]}"
  cp target/package/*.crate $out/crates

  tar -xzf $out/semnet-site.tar.gz -C "$outside"
  cp $out/semnet.html "$outside"
  SEMNET_HTML=$outside/semnet.html end_to_end "$outside/semnet-site" playground packaged
  test_npm $out/semnet-*.tgz target/release/semnet
  test_command "$outside"
  say "The packages are in $out/"
}
