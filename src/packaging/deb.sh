#!/bin/sh
# Packs FOLDER/debian/tilewright into a .deb beside FOLDER: deb.sh FOLDER VERSION LATE_LIBRARY...
set -eu
cd "$1"
version=$2
shift 2
tree=debian/tilewright
architecture=$(dpkg --print-architecture)
binaries="$tree/usr/bin/tilewright $tree/usr/lib/lua/5.4/tilewright/native.so"

mkdir -p $tree/DEBIAN debian/late/DEBIAN
strip --strip-unneeded $binaries
gzip -9n $tree/usr/share/man/*/*

# dpkg-shlibdeps cannot see the libraries that are opened when first needed, so a stand-in links them.
echo 'int main(void) { return 0; }' |
  "${CC:-cc}" -x c -o debian/late/late - -Wl,--no-as-needed $(printf -- '-l:%s ' "$@")
printf 'Source: tilewright\n\nPackage: tilewright\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps --warnings=0 -O $binaries debian/late/late)

cat >$tree/DEBIAN/control <<END
Package: tilewright
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The tilewright project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk $tree | cut -f 1)
Depends: ${depends#*=}, fonts-liberation, fonts-dejavu-core
Suggests: lua5.4, parallel
Section: graphics
Priority: optional
Description: grid maps and multivariate glyph maps
 Turns a map and a table into a picture in which every region can be read.
 Layouts are Lua recipes, run from a prompt, as commands or in batches.
END
dpkg-deb --root-owner-group --build $tree "../tilewright_${version}_$architecture.deb"
