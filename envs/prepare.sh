# Sourced by run and run-tests, with $checkout set. `prepare PINS` readies the environment $venv.

venv=${MESOSCALE_VENV:-$checkout/.venv}

prepare() {
    # Every pin has a wheel up to Python 3.13, so a newer one is the second choice.
    for newest in 13 99; do
        for python in "${PYTHON:-python3}" python3.13 python3.12 python3.11 python3.14 python; do
            suitable="import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, $newest))"
            if "$python" -c "$suitable" 2>/dev/null; then
                "$python" "$checkout/envs/build_venv.py" "$venv" "$checkout/envs/$1"
                return
            fi
            [ -z "${PYTHON:-}" ] || break
        done
    done
    echo "Python 3.11 or newer is needed. Put it on PATH, or set PYTHON to its path." >&2
    return 1
}
