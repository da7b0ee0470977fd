#!/bin/bash
# Writes several reports and has Chromium run check.html on them.
# Usage: check.sh TOOL FOLDER, from the top of the tree. The reports stay in FOLDER.
set -euo pipefail

bgemix=$(realpath "$1")
top=$PWD
mkdir -p "$2"
cd "$2"

# Short runs: the pages are under test, and not the sampler.
fit() {
    local name=$1
    shift
    "$bgemix" fit "$@" --out "$name" --iterations 200 --draws 100 --no-effects >"$name.log" 2>&1 ||
        { cat "$name.log"; exit 1; }
}

fit iris "$top/examples/data/iris.csv"
fit wine "$top/examples/data/wine.csv"
fit classes "$top/examples/data/wine.csv" --labels cultivar --model full --sampler exact
"$bgemix" simulate --variables 100 --rows 500 --components 3 --out simulated -q
fit wide simulated/data.csv --graph-prior fair --chains 2
PATH=/nonexistent "$bgemix" report wine --out circle -q
PATH=/nonexistent "$bgemix" report wide --out wide-circle -q
long_name=$(printf 'W%.0s' {1..90})
{
    printf '%s,' '<img src=x onerror=alert(1)>' '</svg><script>x</script>' '"a""b\"' ']]>&amp;' \
        '温度と湿度' "$long_name"
    echo kind
    tail -n +2 "$top/examples/data/wine.csv" | cut -d, -f1,6,7,10,12,13,14 |
        sed 's/cultivar_1/<!--<b>one/'
} >'<u>.csv'
fit hostile '<u>.csv' --labels kind
sed -e '1s/$/,<i>site/' -e '2~2s/$/,<b>near/' -e '3~2s/$/,far/' '<u>.csv' >sites.csv
fit shifts sites.csv --categories '<i>site' --require <(printf 'from,to\n<i>site,温度と湿度\n')
PATH=/nonexistent "$bgemix" report shifts --out shifts-circle -q
reports=iris,wine,classes,wide,circle,wide-circle,hostile,shifts,shifts-circle
if [ -e "$top/../shared/data/real/penguins.csv" ]; then
    fit penguins "$top/../shared/data/real/penguins.csv" --ignore year
    reports+=,penguins
else
    echo "skipped the penguins: ../shared is not there"
fi

profile=$(mktemp -d)
trap 'rm -rf "$profile"' EXIT
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --user-data-dir="$profile"
    --allow-file-access-from-files --virtual-time-budget=60000)
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
cp "$top/test/browser/check.html" .
"${CHROMIUM:-chromium}" "${flags[@]}" --dump-dom "file://$PWD/check.html#$reports" \
    >dom.html 2>chromium.log || { cat chromium.log; exit 1; }
sed -n '/^<pre id="log">/,/<\/pre>/ { s/<[^>]*>//g; p }' dom.html
grep -q '^All reports passed' dom.html
