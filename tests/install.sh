#!/bin/sh
# Installs in each way that the manual gives, and runs the main job outside the source tree.
set -eu
build=$(realpath "$1")
work=$(mktemp -d)
installed=
trap '[ -z "$installed" ] || dpkg --purge tilewright >/dev/null; rm -rf "$work"' EXIT
unset MAKEFLAGS MAKELEVEL
cd "$work"

# The first argument is a prefix.
main_job() (
  mkdir job && cd job
  export PATH="$1/bin:$PATH" LUA_PATH="$1/share/lua/5.4/?.lua" LUA_CPATH="$1/lib/lua/5.4/?.so"
  export XDG_CACHE_HOME="$PWD"
  data=$(dirname "$(tilewright -e 'print(tw.sample("us-states.shp"))')")
  case $data in "$1"/*) ;; *) echo "the samples are not those of $1: $data" && exit 1 ;; esac
  tilewright glyphs "$data/us-states.shp" --data "$data/us-states.csv" --values low,middle,high \
    --method centroid -q -o states.png
  tilewright "$data/../recipes/tutorial/01-tiles.lua" -q
  mv 01-tiles.png hosted.png
  lua5.4 "$data/../recipes/tutorial/01-tiles.lua" 2>/dev/null
  cmp hosted.png 01-tiles.png
  lua5.4 "$data/../recipes/tutorial/08-primitives.lua" 2>/dev/null
  cd .. && rm -r job
)

echo "from the package"
package=$(ls -t "$build"/tilewright_*.deb | head -n 1)
apt-get --simulate -qq install "$package" >/dev/null
if [ "$(id -u)" = 0 ] && ! dpkg -s tilewright >/dev/null 2>&1; then
  installed=yes
  dpkg -i "$package" >/dev/null
  main_job /usr
  (cd / && lua5.4 -e 'assert(require("tilewright").tiling("hex"))')
else
  dpkg-deb -x "$package" unpacked
  main_job "$work/unpacked/usr"
fi
for library in libproj libcairo libpangocairo libgeos libzip libsqlite; do
  dpkg-deb -f "$package" Depends | grep -q $library
done

echo "from a clone of the source archive"
tar -xzf "$(ls -t "$build"/tilewright-*.tar.gz | head -n 1)"
mv tilewright-* origin
git -C origin init -q
git -C origin add -A
git -C origin -c user.name=check -c user.email=check@localhost commit -qm "The source"
git clone -q "file://$work/origin" clone
make -s -j"$(nproc)" -C clone install DESTDIR="$work/a stage" PREFIX=/opt/maps >/dev/null
prefix="$work/a stage/opt/maps"
main_job "$prefix"
for page in "$prefix"/share/man/man*/*; do mandoc -T lint -W error "$page"; done
mandoc "$prefix/share/man/man1/tilewright.1" | grep -q 'tilewright - grid maps'
PATH="$prefix/bin:$PATH" bash -ec '. "$0"; COMP_WORDS=(tilewright tiles --method co) COMP_CWORD=3
  _tilewright tilewright; [ "${COMPREPLY[*]}" = "compact coherent" ]' \
  "$prefix/share/bash-completion/completions/tilewright"
make -s -C clone uninstall DESTDIR="$work/a stage" PREFIX=/opt/maps >/dev/null
[ -z "$(find "$work/a stage" ! -type d)" ]

echo "as a rock"
(cd clone && luarocks --lua-version 5.4 --tree "$work/rocks" make src/packaging/*.rockspec >/dev/null)
rm -rf clone
main_job "$work/rocks"
