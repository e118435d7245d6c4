# shellcheck shell=bash
# Finds or installs the tools that the other scripts need. Sourced, not run.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

readonly TRUNK_VERSION=0.21.14
readonly WASM=wasm32-unknown-unknown
# Outside the checkout, so that a fresh clone reuses the tools.
readonly CACHE="${MAKESPAN_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/makespan-lab}"
export PATH="$CACHE/bin:$PATH"

say() { printf '==> %s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

apt_install() {
  have apt-get || fail "Please install these, then run this again: $*"
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  say "Installing $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

system_install() {
  if have brew && ! have apt-get; then brew install "$1"; else apt_install "${@:2}"; fi
}

# Unoptimised, because these tools take far longer to compile than to run.
cargo_install() {
  say "Building $1 into $CACHE. This takes a few minutes, once."
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off cargo install --root "$CACHE" "$@"
}

need_node() {
  have npm || system_install node nodejs npm
}

has_wasm_target() {
  [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ]
}

has_debian_rust() {
  [ -x /usr/bin/cargo-clippy ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}

need_wasm_compiler() {
  have cargo || fail "Rust is missing. Install it with rustup, then run this again."
  has_wasm_target && return
  if [ ! -e "$CACHE/debian-road" ] && have rustup && rustup target add "$WASM"; then return; fi
  say "rustup's $WASM target is not available, so Debian's Rust builds it from source."
  has_debian_rust || apt_install rustc-web cargo-web rust-web-src rust-web-clippy
  mkdir -p "$CACHE"
  touch "$CACHE/debian-road"
}

need_web_tools() {
  need_wasm_compiler
  [ "$(trunk --version 2>/dev/null)" = "trunk $TRUNK_VERSION" ] ||
    cargo_install trunk --version "$TRUNK_VERSION" --locked --no-default-features --features rustls
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen" ] ||
    cargo_install wasm-bindgen-cli --version "$bindgen" --bin wasm-bindgen
  # Trunk runs offline, so that it never downloads a tool of its own, and that reaches cargo too.
  cargo fetch --locked --quiet
  # Building the standard library takes a few crates more.
  for_wasm cargo fetch --locked --quiet --target "$WASM"
  export TRUNK_OFFLINE=true
}

need_browser_tools() {
  need_node
  node tests/browser/support/chromium.js >/dev/null 2>&1 || system_install chromium chromium
  if [ ! tests/browser/node_modules/.package-lock.json -nt tests/browser/package-lock.json ]; then
    npm ci --prefix tests/browser --no-audit --no-fund
  fi
}

need_linters() {
  { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1 || rustup component add rustfmt clippy
  have shellcheck || system_install shellcheck shellcheck
}

# Runs a command with a compiler that can build for WebAssembly.
for_wasm() {
  if has_wasm_target; then
    "$@"
    return
  fi
  local linker
  linker="$(rustc --print sysroot)/lib/rustlib/$(rustc -vV | sed -n 's/^host: //p')/bin/rust-lld"
  # Only Debian's Rust goes first on PATH, not all of /usr/bin.
  mkdir -p "$CACHE/debian-rust"
  ln -sf /usr/bin/{cargo-clippy,clippy-driver,rustc} "$CACHE/debian-rust"
  # What Trunk's hooks run is for this machine, whose standard library needs no building.
  rm -f "$CACHE/debian-rust/cargo"
  cat >"$CACHE/debian-rust/cargo" <<'END'
#!/bin/sh
case "$*" in *"--example pack"*) unset CARGO_UNSTABLE_BUILD_STD ;; esac
exec /usr/bin/cargo "$@"
END
  chmod +x "$CACHE/debian-rust/cargo"
  # Two compilers in one target folder would rebuild each other's work.
  PATH="$CACHE/debian-rust:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH" RUSTC_BOOTSTRAP=1 \
    CARGO_UNSTABLE_BUILD_STD=std,panic_abort CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$linker" \
    CARGO_TARGET_DIR="$PWD/target/debian" "$@"
}
