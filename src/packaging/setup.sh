#!/bin/sh
# Installs what the given make goals need and is missing: Debian packages, and for the type checks
# lua-language-server, which Debian does not have.
set -eu

packages="gcc make libc6-dev binutils pkg-config lua5.4 liblua5.4-dev libgeos-dev libshp-dev
  libpng-dev libcairo2-dev libpango1.0-dev libproj-dev libyajl-dev libedit-dev
  libsuitesparse-dev libgif-dev libdeflate-dev libzip-dev libexpat1-dev libsqlite3-dev
  libutf8proc-dev libkissfft-dev fonts-liberation fonts-dejavu-core lowdown"
node=
command -v npm >/dev/null || node="nodejs npm"
for goal in "$@"; do
  case $goal in
    test | sanitize | races)
      packages="$packages $node libcmocka-dev lua-busted bsdutils libxml2-utils poppler-utils gdal-bin
        chromium parallel locales"
      ;;
    deb) packages="$packages dpkg-dev" ;;
    installs) packages="$packages dpkg-dev git luarocks mandoc" ;;
    fuzz) packages="$packages clang libclang-rt-dev gdal-bin lua-busted" ;;
    lint) packages="$packages $node libcmocka-dev clang-format clang-tidy lua-check" ;;
    bench) packages="$packages $node chromium python3-scipy python3-matplotlib time git" ;;
    pictures) packages="$packages imagemagick" ;;
  esac
done

list_and_stop() {
  echo "$1 Install these Debian packages, or their equivalents, and run make without setup:" >&2
  echo " " $2 >&2
  exit 1
}

install_language_server() {
  if [ -x build/luals/bin/lua-language-server ] || command -v lua-language-server >/dev/null; then
    return
  fi
  if ! command -v micromamba >/dev/null; then
    echo "The type checks need lua-language-server. Put it on the PATH, or install micromamba," >&2
    echo "with which make setup fetches it from conda-forge into build/luals." >&2
    exit 1
  fi
  echo "installing lua-language-server"
  micromamba create --yes --quiet --prefix "$PWD/build/luals" --override-channels \
    --channel conda-forge "lua-language-server=3.17"
}

case " $* " in
  *" lint "* | *" types "*) install_language_server ;;
esac

command -v apt-get >/dev/null || list_and_stop "This system has no apt." "$packages"
missing=
for package in $packages; do
  status=$(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | sort | head -n 1)
  [ "$status" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" != 0 ]; then
  command -v sudo >/dev/null || list_and_stop "You are not root, and there is no sudo." "$missing"
  sudo=sudo
fi
echo "installing$missing"
$sudo apt-get update -qq || echo "could not update the package lists: trying the old ones" >&2
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing \
  >/dev/null || list_and_stop "The installation failed." "$missing"
