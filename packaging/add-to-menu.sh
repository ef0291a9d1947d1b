#!/bin/sh
# Adds the bundle in this folder to the current user's application menu.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps"
cp -f "$here/linewright.svg" "$data/icons/hicolor/scalable/apps/"
{
    grep -v '^Exec=' "$here/linewright.desktop"
    printf 'Exec="%s/linewright" %%f\n' "$here"
} > "$data/applications/linewright.desktop"
echo "Linewright is in the menu. To remove it, delete $data/applications/linewright.desktop"
