# shellcheck shell=bash
# For ./dev: finds the tools, and installs those that are missing.

target=wasm32-unknown-unknown
trunk_version=0.21.14
cache=${XDG_CACHE_HOME:-$HOME/.cache}/wasm-env
export PATH=$cache/bin:$PWD/web/node_modules/.bin:$PATH:$HOME/.cargo/bin
export TRUNK_OFFLINE=true TRUNK_SKIP_VERSION_CHECK=true

say() { printf '\n==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }
die() {
  printf 'dev: %s\n' "$*" >&2
  exit 1
}

# Installs Debian packages, or says what is wanted where it cannot.
apt_install() {
  has apt-get || die "please install these, and run this again: $*"
  say "Installing with apt-get: $*"
  local sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

has_target() { [ -d "$(rustc --print target-libdir --target $target 2>/dev/null)" ]; }

# Where rustup cannot add the target, Debian's rustc-web compiles its own standard library for it, once.
debian_target() {
  if [ ! -x /usr/bin/rustc ] || [ ! -e /usr/lib/rustlib/src/rust/library ] || [ ! -e /usr/bin/rust-lld ]; then
    apt_install rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web
    apt_install "$(readlink /usr/bin/rust-lld)"
  fi
  mkdir -p "$cache/bin"
  local tool sysroot work
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    [ -e "$cache/bin/$tool" ] || ln -sf "/usr/bin/$tool" "$cache/bin/$tool"
  done
  hash -r
  sysroot=$cache/sysroot-$(rustc -V | cut -d' ' -f2)
  if [ ! -d "$sysroot" ]; then
    say "Compiling Rust's standard library for $target (about a minute)"
    work=$(mktemp -d)
    cargo new -q --vcs none --lib "$work/probe"
    (cd "$work/probe" && RUSTC_BOOTSTRAP=1 RUSTFLAGS='-Cembed-bitcode=yes -Zforce-unstable-if-unmarked' \
      CARGO_TARGET_DIR="$work/target" cargo build -q --release --target $target -Zbuild-std=std,panic_abort,test)
    mkdir -p "$work/sysroot/lib/rustlib/$target/lib"
    find "$work/target/$target/release/deps" -name '*.r*' ! -name 'libprobe*' \
      -exec cp -t "$work/sysroot/lib/rustlib/$target/lib" {} +
    mv "$work/sysroot" "$sysroot"
    rm -rf "$work"
  fi
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot=$sysroot"
}

need_rust() {
  has cc || apt_install build-essential
  if ! has_target && [ ! -e "$cache/bin/rustc" ] && has rustup; then
    say "Adding the $target target with rustup"
    rustup target add $target || say "rustup could not add it, so Debian's compiler will be used"
  fi
  has_target || debian_target
}

# Installs a folder's npm packages, unless they are newer than its lock file.
need_packages() {
  has npm || apt_install nodejs npm
  [ "$1/node_modules/.package-lock.json" -nt "$1/package-lock.json" ] && return
  say "Installing the npm packages of $1"
  (cd "$1" && npm ci --ignore-scripts --loglevel=error)
}

need_bindgen() {
  need_rust
  need_packages web
  local wanted
  wanted=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $wanted" ]; then
    say "Installing wasm-bindgen-cli $wanted into $cache (about five minutes)"
    cargo install -q --force --root "$cache" "wasm-bindgen-cli@$wanted"
  fi
  hash -r
}

need_site_tools() {
  need_bindgen
  has xz || apt_install xz-utils
  if [ "$(trunk --version 2>/dev/null)" != "trunk $trunk_version" ]; then
    say "Installing trunk $trunk_version into $cache (about five minutes)"
    cargo install -q --force --locked --debug --root "$cache" "trunk@$trunk_version" --no-default-features --features rustls
  fi
  hash -r
}

# Has the standard library compiled with the code, with the features given, and makes a panic a bare trap. That makes
# wasm smaller and quicker. These are unstable options, so a compiler that lacks them builds without.
use_lean_std() {
  local unstable=(-Zunstable-options -Cpanic=immediate-abort) source
  source=$(rustc --print sysroot)/lib/rustlib/src/rust/library
  [ -e "$source" ] || rustup component add rust-src || true
  if [ -e "$source" ] && RUSTC_BOOTSTRAP=1 rustc "${unstable[@]}" --target $target --print cfg >/dev/null 2>&1; then
    export RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=${unstable[*]}
    export CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_UNSTABLE_BUILD_STD_FEATURES=${1:-}
    # Trunk builds offline, and the standard library has crates of its own.
    cargo fetch -q --locked --target $target
  else
    say "This Rust cannot compile its standard library, so the page will weigh over 1 MiB"
  fi
}

find_chromium() { command -v chromium || command -v chromium-browser || command -v google-chrome; }

need_browser() {
  [ -n "${CHROMIUM:-}" ] || find_chromium >/dev/null || apt_install chromium fonts-dejavu-core
  CHROMIUM=${CHROMIUM:-$(find_chromium)}
  export CHROMIUM
  need_packages tests/browser
}
