#!/bin/bash
# Follows the manual's links, and runs those of its commands that no other check does.
source test/support/check.sh
pages=(README.md docs/*.md)

# prose PAGE: all but its blocks of code.
prose() {
    awk '/^```/ { inside = !inside; next } !inside' "$1"
}

# anchors PAGE: those of its headings, as GitHub forms them.
anchors() {
    prose "$1" | sed -n 's/^##* //p' | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]_\n-' |
        awk '{ print seen[$0]++ ? $0 "-" seen[$0] - 1 : $0 }'
}

# links PAGE: the targets of its relative links and images.
links() {
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    prose "$1" | sed 's/`[^`]*`//g' | grep -o '\]([^)]*)' | sed 's/^](//; s/)$//' |
        grep -Ev '^[a-z]+:' || true
}

broken=()
for page in "${pages[@]}"; do
    while read -r link; do
        path=${link%%#*}
        target=$(dirname "$page")/${path:-$(basename "$page")}
        if [ ! -e "$target" ]; then
            broken+=("$page: no file for $link")
        elif [ "$link" != "$path" ] && ! grep -qxF -- "${link#*#}" <<<"$(anchors "$target")"; then
            broken+=("$page: no heading for $link")
        fi
    done < <(links "$page")
done
[ ${#broken[@]} = 0 ] || fail "broken links:$(printf '\n  %s' "${broken[@]}")"

for page in docs/*.md; do
    grep -qF "]($page)" README.md || fail "the README does not list $page"
done

# The README's Python and R are lines of the pages that python.sh and r.sh run.
for language in python r; do
    code_in ../README.md $language >"$work/lines"
    [ -s "$work/lines" ] || fail "the README has no example in $language"
    if grep -vxFf <(code_in $language.md $language) "$work/lines"; then
        fail "these lines of the README are not in docs/$language.md"
    fi
done

# commands PAGE: its `sh` blocks that call the tool.
commands() {
    awk '/^```/ { if (calls) printf "%s", block; inside = $0 == "```sh"; block = calls = ""; next }
         inside { block = block $0 "\n"; calls = calls || $1 ~ /^(build\/)?bgemix$/ }' "$1"
}

tool=$(realpath "$BUILD/bgemix")
for page in "${pages[@]}"; do
    # test/tool/scenarios.sh runs these two.
    case $page in docs/tool.md | docs/tutorial.md) continue ;; esac
    folder=$work/$(basename "$page")
    mkdir -p "$folder/build" "$folder/examples"
    ln -s "$tool" "$folder/build/bgemix"
    cp -R examples/data "$folder/examples"
    commands "$page" >"$folder/commands"
    (cd "$folder" && PATH=$folder/build:$PATH quietly bash -e "$folder/commands")
done
echo "Manual: passed"
