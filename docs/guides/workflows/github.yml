# Save as .github/workflows/versionx.yml, and set the repository variable VERSIONX_GIT_URL.
name: Versionx
on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, closed]
concurrency: versionx-${{ github.event.number }}
defaults:
  run:
    shell: bash
env:
  GH_TOKEN: ${{ github.token }}
  PR: ${{ github.event.number }}
  VERSIONX_GIT_URL: ${{ vars.VERSIONX_GIT_URL }}

jobs:
  plan:
    # A fork's pull request gets no token that can comment.
    if: >-
      github.event.pull_request.state == 'open' && contains(github.event.pull_request.labels.*.name, 'versionx') &&
      github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    permissions: {contents: read, pull-requests: write}
    steps:
      # This is the result of the merge, so its tree is the one that a merge or a squash gives.
      - uses: actions/checkout@v4
      - name: Install
        run: |
          git clone --depth 1 "$VERSIONX_GIT_URL" "$RUNNER_TEMP/versionx"
          "$RUNNER_TEMP/versionx/versionx" self-install
          echo "$HOME/.local/bin" >>"$GITHUB_PATH"
      - name: Plan
        id: plan
        run: |
          versionx update --plan --bind tree --ttl 3d >"$RUNNER_TEMP/plan.json"
          versionx plan show "$RUNNER_TEMP/plan.json" --format markdown >"$RUNNER_TEMP/comment.md"
          echo "id=$(jq -r .id "$RUNNER_TEMP/plan.json")" >>"$GITHUB_OUTPUT"
      - uses: actions/upload-artifact@v4
        with:
          name: versionx-plan-${{ steps.plan.outputs.id }}
          path: ${{ runner.temp }}/plan.json
      # Always a new comment: one that was edited is never applied.
      - name: Comment
        run: gh pr comment "$PR" --body-file "$RUNNER_TEMP/comment.md"

  apply:
    if: >-
      github.event.action == 'closed' && github.event.pull_request.merged &&
      contains(github.event.pull_request.labels.*.name, 'versionx') &&
      github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ubuntu-latest
    permissions: {contents: write, pull-requests: read, actions: read}
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.pull_request.base.ref }}
      - name: Install
        run: |
          git clone --depth 1 "$VERSIONX_GIT_URL" "$RUNNER_TEMP/versionx"
          "$RUNNER_TEMP/versionx/versionx" self-install
          echo "$HOME/.local/bin" >>"$GITHUB_PATH"
      - name: Apply
        run: |
          # Anyone can comment, and anyone with write access can edit a comment of the workflow's.
          gh api --paginate "repos/$GITHUB_REPOSITORY/issues/$PR/comments" | jq -rs '
            add | map(select(.user.login == "github-actions[bot]" and (.body | startswith("<!-- versionx-plan ")))) | last
            | if . == null then error("the workflow wrote no plan here")
              elif .updated_at != .created_at then error("the comment was edited")
              else .body end' >"$RUNNER_TEMP/comment.md"
          plan=$RUNNER_TEMP/comment.md
          if ! grep -Eq '^`{3}(json|text) versionx-plan' "$plan"; then
            id=$(head -n 1 "$plan" | cut -d ' ' -f 3)
            gh run download --name "versionx-plan-$id" --dir "$RUNNER_TEMP/artifact"
            plan=$RUNNER_TEMP/artifact/plan.json
            test "$(jq -r .id "$plan")" = "$id"
          fi
          versionx apply "$plan"
          git add --all
          if ! git diff --cached --quiet; then
            git -c user.name=versionx -c user.email=versionx@users.noreply.github.com commit -m "Apply the plan of #$PR"
            git push
          fi
