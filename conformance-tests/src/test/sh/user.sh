#!/bin/sh
# Does things in a project as its user would, and writes what must then last in the lane's ledger.
# Usage: user.sh LANE ACTION... An action that git refuses is skipped, as a person would give up on it.
# LANE/planned lists the plan's files, and LANE/tag names one of its tags.
lane=$1
shift
unset LD_PRELOAD
cd "$lane/live/project" || exit 1
# A hook and an action at a point may come at once.
exec 9>>"$lane/ledger" >>"$lane/output" 2>&1
flock 9

git() { command git -c core.hooksPath=/dev/null "$@" 9>&-; }
record() { echo "$*" >&9; }
branch() { git symbolic-ref --quiet --short HEAD; }
on_branch() { branch || git switch -qc "b$token"; }
commit() { on_branch && git commit -qm "fix: $token" "$@" && record "commit $(git rev-parse HEAD) $(branch)"; }
edit() { echo "$token" >>src.txt && record "edit $token"; }
push() { on_branch && git push -q "$@" && record "commit $(git rev-parse HEAD) $(branch)" && record pushed; }

for action; do
    token=user$(wc -l <"$lane/ledger")x
    record "did $action"
    file=$(sed -n "$((${action##*-} % $(wc -l <"$lane/planned") + 1))p" "$lane/planned")
    case ${action%-*} in
    edit) edit ;;
    edit-planned)
        [ -f "$file" ] || continue
        case $file in
        *.json) sed -i "0,/{/s//{\"$token\": 1,/" "$file" ;;
        *) echo "# $token" >>"$file" ;;
        esac && record "edit $token"
        ;;
    stage-other) edit && git add src.txt ;;
    stage-planned) git add -- "$file" ;;
    stage-all) git add -A ;;
    commit-other) edit && commit src.txt ;;
    commit-planned) git add -- "$file" && commit -- "$file" ;;
    commit-staged) commit ;;
    commit-all) git add -A && commit ;;
    amend)
        old=$(git rev-parse HEAD)
        on_branch && edit && git commit -q --amend --no-edit src.txt &&
            record "amended $old $(branch)" && record "commit $(git rev-parse HEAD) $(branch)"
        ;;
    new-branch) git switch -qc "b$token" ;;
    switch) on_branch && git switch -q side && record away ;;
    switch-back) on_branch && git switch -q main && record away ;;
    detach) git switch -q --detach ;;
    stash) git stash -q && record away ;;
    tag) git tag "$token" && record "tag $(git rev-parse HEAD) $token" ;;
    tag-release) git tag "$(cat "$lane/tag")" && record "tag $(git rev-parse HEAD) $(cat "$lane/tag")" ;;
    push) push origin HEAD ;;
    push-to-address) push ../origin.git HEAD ;;
    push-tags) git push -q origin --tags && record pushed ;;
    *) record "unknown $action" ;;
    esac
done
exit 0
