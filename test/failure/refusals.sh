#!/bin/bash
# A run that cannot fit is refused before it takes the memory, and what it is told to do works.
source test/failure/capped.sh

short=(--iterations 4 --parameter-draws 2 --graph-prior fair)

# The pages that the commands run so far have touched.
page_faults() {
    awk '{ print $11 }' "/proc/$$/stat"
}

# refused PATTERN -v|-d KILOBYTES ARGUMENTS...
refused() {
    local before
    before=$(page_faults)
    capped "$2" "$3" "$on_64_cores" "${@:4}"
    expect_status 1
    expect_line "out of memory: .* needs at least [0-9.]+ .B, and [0-9.]+ .B is available" err
    expect_line "ulimit $2\) is [0-9.]+ .B\. The cause is the $1" err
    (($(page_faults) - before < 50000)) || fail "much memory was taken before refusing: $ran"
    cp err refusal
}

# finishes -v|-d KILOBYTES ARGUMENTS...
finishes() {
    capped "$1" "$2" "$on_64_cores" "${@:3}"
    expect_status 0
}

# advised PATTERN: the number in the last part of the last refusal that matches.
advised() {
    grep -Eo -- "$1" refusal | tail -n 1 | grep -Eo '[0-9]+' ||
        fail "no '$1' in: $(cat refusal)"
}

table 40 15000 >wide.csv
question='15000 variables: .*are the variables really the rows\?'
refused "$question" -v 4000000 fit wide.csv --out made
refused "$question" -d 4000000 compare wide.csv
refused "$question" -v 4000000 export wide.csv --format jkl --model full
printf '[v%d]' {1..15000} >dag.txt
refused "$question" -v 2000000 score wide.csv --dag dag.txt

refused "$question" -v 200000 fit wide.csv --out made "${short[@]}"
finishes -v 200000 fit wide.csv --out made "${short[@]}" \
    --max-parents "$(advised '--max-parents [0-9]+')" \
    --columns "$(seq -s, "$(advised 'to [0-9]+ variables')")"

table 60 400 >broad.csv
plain=(fit broad.csv --out made "${short[@]}" --draws 16 --sampler paper)
refused '400 variables: each of 128 chains' -v 250000 "${plain[@]}" --chains 128
finishes -v 250000 "${plain[@]}" --chains "$(advised '--chains [0-9]+')"
plain+=(--components 50)
refused '400 variables: .* full model' -v 190000 "${plain[@]}" --model full
expect_line '--model tied' refusal
finishes -v 190000 "${plain[@]}" --model tied
finishes -v "$(($(advised 'allow [0-9]+ MB') * 1000000 / 1024))" "${plain[@]}" --model full

table 60 20 >twenty.csv
known=(fit twenty.csv --out made "${short[@]}" --model homogeneous --chains 1)
refused "20 variables: .*exact engine's tables" -v 190000 "${known[@]}" --sampler exact
expect_line '--sampler mcmc' refusal
finishes -v 190000 "${known[@]}" --sampler mcmc

table 340000 2 >tall.csv
many=(--out made "${short[@]}" --draws 32 --chains 32 --sampler paper)
refused '340000 rows' -v 150000 fit tall.csv "${many[@]}"
head -n "$(($(advised 'to [0-9]+ rows') + 1))" tall.csv >shorter.csv
finishes -v 150000 fit shorter.csv "${many[@]}"

# Past the least cap at which one thread finishes, so must a fit that asks for many. That cap
# itself varies by a megabyte or two, with the gaps that are left in the heap.
table 40 150 >small.csv
threaded=(fit small.csv --out made "${short[@]}" --chains 16 --max-parents 1 --burn-in 0)
for kind in -v -d; do
    cap=20000
    [ $kind = -d ] || cap=70000
    until capped $kind $cap "$on_64_cores" "${threaded[@]}" --threads 1 && [ "$status" = 0 ]; do
        expect_status 1
        cap=$((cap + 4000))
    done
    for more in 5000 30000 300000; do
        finishes $kind $((cap + more)) "${threaded[@]}" --threads 16
    done
done
echo "refusals: passed"
