# Sourced after packages.sh. Runs cargo for another target: cargo_for TARGET COMMAND [ARGS].
#
# rustup provides the target's standard library if it can. Otherwise Debian's own Rust builds it from
# source; TUMBLE_RUST=debian asks for that.

cargo_for() {
    target=$1
    command=$2
    shift 2
    if [ "${TUMBLE_RUST:-}" != debian ] && has_target "$target"; then
        cargo "$command" --locked --target "$target" "$@"
        return
    fi
    install_missing rustc-web cargo-web rust-web-src lld-19
    if [ ! -x /usr/bin/cargo ]; then
        echo "Rust has no standard library for $target here. Install rustup, and run this again." >&2
        return 1
    fi
    RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1 \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-19 PATH="/usr/bin:$PATH" \
        /usr/bin/cargo "$command" --locked --target "$target" -Zbuild-std=std,panic_abort "$@"
}

has_target() {
    [ -d "$(rustc --print target-libdir --target "$1")" ] || rustup target add "$1" >&2
}
