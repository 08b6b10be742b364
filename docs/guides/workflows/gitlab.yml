# Include from .gitlab-ci.yml. Set VERSIONX_GIT_URL, and as a masked variable VERSIONX_TOKEN: a project access token
# with the scopes api and write_repository, which may push to the default branch.
.versionx:
  # The image also needs the project's own package managers.
  image: maven:3-eclipse-temurin-21
  before_script:
    - apt-get update && apt-get install -y git jq
    - git clone --depth 1 "$VERSIONX_GIT_URL" /tmp/versionx && /tmp/versionx/versionx self-install --prefix /usr/local

# Without merged results pipelines, the branch must be up to date with its target when it is merged.
versionx-plan:
  extends: .versionx
  rules:
    - if: $CI_MERGE_REQUEST_LABELS =~ /(^|,)versionx(,|$)/ && $CI_MERGE_REQUEST_SOURCE_PROJECT_ID == $CI_PROJECT_ID
  script:
    - |
      api() { path=$1; shift; curl -fsS -H "PRIVATE-TOKEN: $VERSIONX_TOKEN" "$@" "$CI_API_V4_URL/projects/$CI_PROJECT_ID/$path"; }
      work=$(mktemp -d)
      versionx update --plan --bind tree --ttl 3d >"$work/plan.json"
      versionx plan show "$work/plan.json" --format markdown >"$work/comment.md"
      if ! grep -Eq '^`{3}(json|text) versionx-plan' "$work/comment.md"; then
        api "packages/generic/versionx-plan/$(jq -r .id "$work/plan.json")/plan.json" --upload-file "$work/plan.json"
      fi
      # Always a new comment: one that was edited is never applied.
      api "merge_requests/$CI_MERGE_REQUEST_IID/notes" --data-urlencode "body@$work/comment.md" >/dev/null

versionx-apply:
  extends: .versionx
  resource_group: versionx
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - |
      api() { curl -fsS -H "PRIVATE-TOKEN: $VERSIONX_TOKEN" "$CI_API_V4_URL/$1"; }
      project=projects/$CI_PROJECT_ID
      work=$(mktemp -d)
      request=$(api "$project/repository/commits/$CI_COMMIT_SHA/merge_requests" |
        jq 'map(select(.state == "merged" and any(.labels[]; . == "versionx"))) | first | .iid')
      [ "$request" != null ] || exit 0
      # Anyone can comment, and a maintainer can edit a comment of the token's.
      me=$(api user | jq .id)
      api "$project/merge_requests/$request/notes?order_by=created_at&sort=desc&per_page=100" | jq -r --argjson me "$me" '
        map(select(.author.id == $me and (.body | startswith("<!-- versionx-plan ")))) | first
        | if . == null then error("the pipeline wrote no plan here")
          elif .updated_at != .created_at then error("the comment was edited")
          else .body end' >"$work/comment.md"
      plan=$work/comment.md
      if ! grep -Eq '^`{3}(json|text) versionx-plan' "$plan"; then
        id=$(head -n 1 "$plan" | cut -d ' ' -f 3)
        plan=$work/plan.json
        api "$project/packages/generic/versionx-plan/$id/plan.json" >"$plan"
        test "$(jq -r .id "$plan")" = "$id"
      fi
      versionx apply "$plan"
      git add --all
      if ! git diff --cached --quiet; then
        git -c user.name=versionx -c "user.email=versionx@$CI_SERVER_HOST" commit -m "Apply the plan of !$request"
        git push "$CI_SERVER_PROTOCOL://versionx:$VERSIONX_TOKEN@$CI_SERVER_FQDN/$CI_PROJECT_PATH.git" "HEAD:$CI_DEFAULT_BRANCH"
      fi
