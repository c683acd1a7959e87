#!/bin/bash
# Runs KiCad's electrical rules check, and exports the netlist and a picture of each sheet.
# KiCad 6 has no command line for these, so this clicks through the real editor on a virtual screen.
# Needs Debian 12's kicad, xvfb, xdotool, librsvg2-bin and imagemagick.
set -euo pipefail
if [ "${1:-}" != --on-screen ]; then
  exec xvfb-run --auto-servernum --server-args='-screen 0 1400x1000x24' "$0" --on-screen
fi

cd "$(dirname "$0")"
work=$(mktemp -d)
cp kicad/*.kicad_* kicad/sym-lib-table "$work"

# Settings of its own, so that no first-run dialog opens and every window has its default size.
settings=$work/config/kicad/6.0
mkdir -p "$settings"
cp /usr/share/kicad/template/sym-lib-table "$settings"
touch "$settings/fp-lib-table"
echo '{"meta":{"version":2}}' >"$settings/kicad_common.json"
XDG_CONFIG_HOME=$work/config LC_ALL=C.UTF-8 eeschema "$work/EcgMonitor.kicad_sch" >"$work/log" 2>&1 &
editor=$!
trap 'kill $editor; rm -rf "$work"' EXIT

# click TITLE X Y: waits for a window and clicks in it. Negative numbers count from the right and the bottom.
click() {
  local window WIDTH HEIGHT WINDOW X Y SCREEN
  window=$(timeout 120 xdotool search --sync --onlyvisible --name "$1" | head -1)
  sleep 2
  eval "$(xdotool getwindowgeometry --shell "$window")"
  xdotool mousemove --window "$window" $(($2 < 0 ? WIDTH + $2 : $2)) $(($3 < 0 ? HEIGHT + $3 : $3)) click 1
}
keys() { sleep 2 && xdotool key --delay 500 "$@"; }
await() { timeout 120 bash -c "until [ -s '$1' ]; do sleep 1; done" && sleep 2; }

main='EcgMonitor/.*Schematic Editor'
click "$main" 20 12 && click "$main" 55 215 && keys Right Down Return
click 'Export Netlist' -75 -28
click 'Save Netlist' -50 -22
await "$work/EcgMonitor.net"

click "$main" 20 12 && click "$main" 50 317
click 'Plot Schematic' 22 126
click 'Plot Schematic' -70 -24
await "$work/EcgMonitor.svg"
click 'Plot Schematic' -180 -24

click "$main" 1005 41
click 'Electrical Rules' -62 -24
sleep 10
click 'Electrical Rules' -62 -77
click 'Save Report' -50 -22
await "$work/ERC.rpt"

sed "s|$work/||" "$work/EcgMonitor.net" >kicad/EcgMonitor.net
cp "$work/ERC.rpt" kicad/erc.txt
mkdir -p pictures
for plot in "$work"/*.svg; do
  sheet=$(basename "$plot" .svg | sed 's/^EcgMonitor$/overview/; s/^EcgMonitor-//' | tr 'A-Z ' 'a-z-' | tr -d ,)
  rsvg-convert --background-color white --dpi-x 170 --dpi-y 170 "$plot" | convert - +dither -colors 32 -strip "PNG8:pictures/$sheet.png"
done

# The tests compare these sums with the sheets, to know that the exports are up to date.
(cd kicad && sha256sum -- *.kicad_sch >exported.sha256)
grep 'Errors 0 *Warnings 0' kicad/erc.txt
