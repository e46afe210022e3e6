# Sourced by the scripts that drive a window. Runs a command until it succeeds, for up to a minute.

wait_for() {
    for _ in $(seq 120); do
        if "$@" >/dev/null; then return; fi
        sleep 0.5
    done
    echo "Gave up waiting for: $*" >&2
    return 1
}
