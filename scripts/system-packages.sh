#!/bin/sh
# Install the named Debian packages if they are missing. With no names: what gmsh links against,
# what PyVista needs to draw without a screen, and Python's venv module.
set -eu
wanted="$*"
if [ -z "$wanted" ]; then
    "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "toothstress needs Python 3.11 or newer; name one with: make PYTHON=...")'
    [ "$(uname)" = Linux ] || exit 0
    wanted="libglu1-mesa libgl1 libxcursor1 libxinerama1 libxft2 libxrender1 libxfixes3"
    wanted="$wanted libfontconfig1 libgomp1 libegl1 libegl-mesa0 libgl1-mesa-dri"
    "${PYTHON:-python3}" -c 'import ensurepip' 2> /dev/null || wanted="$wanted python3-venv"
fi
if ! command -v apt-get > /dev/null; then
    echo "If a later step fails, install your system's equivalents of these Debian packages: $wanted"
    exit 0
fi
missing=""
for package in $wanted; do
    dpkg-query -W -f '${Status}\n' "$package" 2> /dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0
echo "Installing system packages:$missing"
as_root=""
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root sh -c "apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing > /dev/null" ||
    echo "That failed. If a later step fails too, ask for: apt-get install$missing" >&2
