package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.json.Json;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Runs the scripts of docs/guides/workflows with real git, against stand-ins for the forges. */
class WorkflowsIT {
    private static final String GH = """
            #!/bin/sh
            case "$1 $2" in
              "pr comment") cp "$5" "$HOME/posted.md" ;;
              "api --paginate") cat "$HOME/comments.json" ;;
              "run download") mkdir -p "$6" && cp "$RUNNER_TEMP/plan.json" "$6" ;;
              *) exit 1 ;;
            esac
            """;
    private static final String FORGED = "<!-- versionx-plan 0 -->\n```json versionx-plan\n{}\n```\n";

    private Shop shop;
    private Sandbox sandbox;

    @BeforeEach
    void openPullRequest(@TempDir Path temporary) {
        shop = new Shop(temporary);
        sandbox = shop.sandbox.needs("jq").needs("curl");
        shell("""
                git config --global user.name Ada; git config --global user.email ada@example.test
                git branch -M main; git clone -q --bare . ~/origin.git; git remote add origin ~/origin.git; git push -qu origin main
                git checkout -qb feature
                for file in one two; do echo $file >$file; git add $file; git commit -qm $file; done
                git checkout -q --detach main; git merge -q --no-ff feature -m 'What the forge would merge'
                """).ok();
    }

    @AfterEach
    void stop() {
        shop.close();
    }

    @Test
    void githubAppliesOnlyItsOwnUneditedCommentAfterAMerge() {
        sandbox.write(sandbox.home().resolve("bin/gh").toString(), GH);
        sandbox.env()
                .putAll(Map.of(
                        "RUNNER_TEMP",
                        sandbox.home().toString(),
                        "GITHUB_OUTPUT",
                        sandbox.home() + "/output",
                        "PR",
                        "7",
                        "GITHUB_REPOSITORY",
                        "acme/shop"));
        sandbox.env().merge("PATH", sandbox.home() + "/bin", (rest, ours) -> ours + ":" + rest);
        shell("chmod +x ~/bin/gh\n" + github("plan", "Plan") + "\n" + github("plan", "Comment"))
                .ok();
        // GitHub gives back the line ends that a browser would have sent.
        String comment = sandbox.read(sandbox.home() + "/posted.md").replace("\n", "\r\n");
        merge("git merge -q --no-ff feature -m 'Merge pull request'");

        assertThat(applyOnGithub(comment("mallory", comment, "1")).stderr()).contains("wrote no plan");
        assertThat(applyOnGithub(comment("github-actions[bot]", comment, "2")).stderr())
                .contains("was edited");
        String pointer = comment.lines().findFirst().orElseThrow();
        assertThat(applyOnGithub(comment("github-actions[bot]", "<!-- versionx-plan 1234 -->", "1"))
                        .status())
                .isNotZero();
        assertThat(shop.manifest()).contains("^1.0.0");

        applyOnGithub(comment("github-actions[bot]", comment, "1"), comment("mallory", FORGED, "1"))
                .ok();
        assertThat(pushedManifest()).contains("^1.3.0");

        shell("git reset -q --hard HEAD~; git push -qf").ok();
        applyOnGithub(comment("github-actions[bot]", pointer, "1")).ok();
        assertThat(pushedManifest()).contains("^1.3.0");
    }

    @Test
    void gitlabAppliesItsOwnCommentAfterASquashButNotAfterOtherChanges() {
        try (Loopback gitlab = new Loopback()) {
            ArrayNode notes = Json.MAPPER.createArrayNode().add(note(2, FORGED));
            gitlab.serve("/user", "application/json", "{\"id\": 1}");
            gitlab.serve(
                    "/projects/5/repository/commits/abc/merge_requests",
                    "application/json",
                    "[{\"iid\": 7, \"state\": \"merged\", \"labels\": [\"versionx\"]}]");
            gitlab.handle("/projects/5/merge_requests/7/notes", exchange -> {
                String form = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
                if (!form.isEmpty()) {
                    notes.add(note(1, URLDecoder.decode(form.substring("body=".length()), StandardCharsets.UTF_8)));
                }
                Loopback.reply(exchange, 200, notes.toString().getBytes(StandardCharsets.UTF_8));
            });
            sandbox.env()
                    .putAll(Map.of(
                            "CI_API_V4_URL",
                            gitlab.url(),
                            "CI_PROJECT_ID",
                            "5",
                            "CI_MERGE_REQUEST_IID",
                            "7",
                            "CI_COMMIT_SHA",
                            "abc",
                            "VERSIONX_TOKEN",
                            "t",
                            "CI_SERVER_PROTOCOL",
                            "http",
                            "CI_SERVER_FQDN",
                            "127.0.0.1",
                            "CI_SERVER_HOST",
                            "127.0.0.1",
                            "CI_PROJECT_PATH",
                            "shop",
                            "CI_DEFAULT_BRANCH",
                            "main"));
            sandbox.env().put("TMPDIR", sandbox.home().toString());
            shell("git config --global url.$HOME/origin.git.insteadOf http://versionx:t@127.0.0.1/shop.git\n"
                            + gitlab("versionx-plan"))
                    .ok();
            merge(
                    "git merge -q --squash feature; git commit -qm Squashed; echo three >three; git add three; git commit -qm three");

            assertThat(shell(gitlab("versionx-apply")).stderr()).contains("prerequisites_changed");

            shell("git reset -q --hard HEAD~\n" + gitlab("versionx-apply")).ok();
            assertThat(pushedManifest()).contains("^1.3.0");
        }
    }

    /** The job after the merge runs on another machine, which has never seen the plan. */
    private void merge(String commands) {
        shell("git checkout -q main; " + commands).ok();
        sandbox.env()
                .put("VERSIONX_DATA_DIR", sandbox.home().resolve("other-runner").toString());
    }

    private String pushedManifest() {
        return shell("git --git-dir ~/origin.git show main:package.json").ok().stdout();
    }

    private Result applyOnGithub(JsonNode... pages) {
        sandbox.write(
                sandbox.home() + "/comments.json",
                Arrays.stream(pages).map(page -> "[" + page + "]").collect(Collectors.joining()));
        return shell(github("apply", "Apply"));
    }

    private static JsonNode comment(String login, String body, String updated) {
        return Json.tree(
                Map.of("user", Map.of("login", login), "body", body, "created_at", "1", "updated_at", updated));
    }

    private static JsonNode note(int author, String body) {
        return Json.tree(Map.of("author", Map.of("id", author), "body", body, "created_at", "1", "updated_at", "1"));
    }

    private String github(String job, String step) {
        return workflow("github.yml")
                .at("/jobs/" + job + "/steps")
                .valueStream()
                .filter(each -> each.path("name").asString("").equals(step))
                .findFirst()
                .orElseThrow()
                .path("run")
                .asString();
    }

    private String gitlab(String job) {
        return workflow("gitlab.yml").at("/" + job + "/script/0").asString();
    }

    private JsonNode workflow(String name) {
        return Json.tree(new Load(LoadSettings.builder().build())
                .loadFromString(sandbox.read(
                        Checkout.top().resolve("docs/guides/workflows/" + name).toString())));
    }

    private Result shell(String script) {
        return Distribution.warm(sandbox).shell("set -e\n" + script);
    }
}
