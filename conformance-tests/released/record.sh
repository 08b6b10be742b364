#!/bin/bash
# Makes Versionx store something of every format, and plan every kind of step. Recording runs this in an empty project.
set -euo pipefail
top=$(dirname "$PWD")
export VERSIONX_NO_DAEMON=0
trap 'versionx daemon stop' EXIT
planned() { versionx "$@" --plan --ttl 1h | jq -r .id; }
# The command's own hook or script ends it, by the id in git/pid.
killed() {
  local status=0
  (echo "$BASHPID" >"$top/git/pid" && exec versionx --no-daemon "$@") || status=$?
  [ "$status" = 137 ]
}
repository() {
  mkdir -p "$top/git/$1" && cd "$top/git/$1"
  [ -f package.json ] || echo "{\"name\": \"$1\", \"version\": \"1.0.0\"}" >package.json
  git init -q && git add -A && git commit -qm 'chore: begin' && git tag v1.0.0
  git init -q --bare "../$1.git" && git remote add origin "../$1.git" && git push -qu --tags origin main
}
feature() { echo more >>"$1" && git add -A && git commit -qm 'feat: more' && git push -q; }
git config --global user.name Sample
git config --global user.email sample@example.invalid
git config --global init.defaultBranch main
git config --global protocol.file.allow always

# The user's own directories.
versionx settings set jobs 3
versionx alias set node steady 20.1.0
versionx use --global node@20.1.0
mkdir -p ~/.nvm/versions/node/v18.1.0/bin
printf '#!/bin/sh\necho v18.1.0\n' >~/.nvm/versions/node/v18.1.0/bin/node
chmod +x ~/.nvm/versions/node/v18.1.0/bin/node
versionx adopt
mkdir "$top/plugins" && (cd "$top/plugins" && versionx plugins new linked && versionx plugins new --script scripted)
versionx plugins link linked "$top/plugins/versionx-linked"
mkdir "$top/git" && mv "$top/plugins/versionx-scripted" "$top/git/scripted" && (repository scripted)
versionx plugins install scripted ../git/scripted.git
planned plugins uninstall linked

# A fleet, and a project that inherits from it.
mkdir "$top/git/ops"
printf '[fleet]\nname = "acme"\n\n[policies]\ndefault = "baseline.policy.toml"\n' >"$top/git/ops/versionx-fleet.toml"
printf '[[rule]]\nid = "short-plans"\nkind = "max_ttl"\nttl = "1d"\naction = "deny"\n' >"$top/git/ops/baseline.policy.toml"
(repository ops)
echo '{"name": "shop", "version": "1.0.0", "dependencies": {"left": "1.0.0", "right": "1.0.0"}}' >package.json
echo 'FROM node:20.1.0' >Dockerfile
versionx init
cat >>versionx.toml <<END

[fleets]
acme = { git = "$top/git/ops.git", ref = "main" }
END
versionx config set workspace.inherit '["fleet://acme/baseline"]'
versionx fleet sync
versionx config set update.min_age 0
versionx env-vars MODE=sample
echo git=git >.npmrc
versionx trust
versionx use node@20
versionx use --everywhere node@22
versionx sync
planned uninstall node@20.1.0
cat >versionx.policy.toml <<END
[[rule]]
id = "no-majors"
kind = "max_bump"
level = "minor"
action = "deny"

[[rule]]
id = "ask-about-right"
kind = "cel"
when = 'step.type == "set_dependency" && step.name == "right"'
action = "approve"
END
versionx waiver add no-majors --package right --reason 'The move to 2' --expires 30d
versionx update left --to latest
ssh-keygen -q -t ed25519 -N '' -C sample -f "$top/git/key"
versionx update right --to latest --plan --ttl 1h >"$top/git/unsigned.json"
versionx plan sign "$top/git/unsigned.json" --key "$top/git/key" >../pending.json
versionx plan show ../pending.json --format markdown >../pending.md
versionx plan approve ../pending.json --yes

# An apply that was killed after its edits.
mkdir "$top/crashed" && cd "$top/crashed"
echo '{"name": "crashed", "version": "1.0.0", "dependencies": {"left": "1.0.0"}, "scripts": {"preinstall": "xargs kill -9 <../git/pid"}}' >package.json
killed sync

# Releases.
mkdir -p "$top/git/mono/a" "$top/git/mono/b" && cd "$top/git/mono"
echo '{"private": true, "workspaces": ["a", "b"]}' >package.json
echo '{"name": "a", "version": "1.0.0"}' >a/package.json
echo '{"name": "b", "version": "1.0.0", "dependencies": {"a": "1.0.0"}}' >b/package.json
echo 'Version 1.0.0' >a/README.md
printf '[release.packages.a]\nextra_files = ["a/README.md"]\n' >versionx.toml
repository mono
versionx changeset add --bump a=minor --summary 'Add a thing.'
git add -A && git commit -qm 'docs: a changeset' && git push -q
versionx release plan --push --publish >/dev/null
versionx release plan | versionx apply -
versionx undo

# Sagas, in each store.
(repository inner && feature thing)
mkdir "$top/git/outer"
echo '{"name": "outer", "version": "1.0.0", "dependencies": {"left": "1.0.0"}}' >"$top/git/outer/package.json"
repository outer
git submodule -q add ../inner.git inner
printf '[workspace]\ntopology = "submodule"\n' >versionx.toml
feature thing
planned sync
saga=$(versionx release plan | jq -r .id)
hook=.git/modules/inner/hooks/post-commit
printf '#!/bin/sh\nxargs kill -9 <%s\n' "$top/git/pid" >"$hook" && chmod +x "$hook"
killed apply "$saga"
rm "$hook"
versionx saga resume "$saga"
(repository upstream)
repository holder
git rm -q package.json && git commit -qm 'chore: hold only subtrees'
git subtree -q add --prefix upstream ../upstream.git main
printf '[workspace]\ntopology = "subtree"\nmembers = ["upstream"]\n\n[members]\nupstream = { git = "%s", ref = "main" }\n' "$top/git/upstream.git" >versionx.toml
feature upstream/thing
versionx release plan >/dev/null
export VERSIONX_STATE_URL=$SHARED_STORE
saga=$(versionx release plan | jq -r .id)
versionx plan approve "$saga" --yes
versionx apply "$saga"
