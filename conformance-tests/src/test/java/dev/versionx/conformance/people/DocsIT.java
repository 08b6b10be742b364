package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Estate;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Page;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the manual's shell blocks as they are written, a page at a time, against loopback and through one daemon. */
class DocsIT {
    /** These build the checkout, take an id from the reader, need a vendor, or show a mistake. DocsTest parses them. */
    private static final Pattern CANNOT_RUN = Pattern.compile(
            "^(\\./versionx|mvn|git clone|conformance-tests/) ?|\\bID\\b|(apply|renew) [0-9a-f]{8}|mktemp|versionx stats");

    private static Estate estate;
    private static Sandbox sandbox;
    private static Distribution versionx;
    private static NpmRegistry registry;
    private static Mirror mirror;

    @BeforeAll
    static void anApplicationWithUpdatesAndAnUnreleasedFeature(@TempDir Path temporary) {
        estate = new Estate(temporary);
        sandbox = estate.sandbox().needs("npm");
        versionx = new Distribution(sandbox);
        mirror = new Mirror(sandbox).node("22.1.0", "");
        registry = new NpmRegistry().configure(sandbox);
        for (String name : List.of("react", "@types/node")) {
            registry.publish(name, "18.0.0")
                    .publish(name, "18.2.0")
                    .publish(name, "18.3.0")
                    .publish(name, "19.0.0");
        }
        sandbox.env().put("VERSIONX_NO_DAEMON", "0");
        sandbox.env().put("GIT_ALLOW_PROTOCOL", "file");
        estate.manifest("../app", "app", "'react': '^18.0.0', '@types/node': '^18.0.0'")
                .publish("../app", "app", "git tag v1.0.0")
                .feature("../app");
        estate.sh(
                "..",
                "cp -a remotes remotes.start; echo 'plan.json' > ~/ignored; git config --global core.excludesFile ~/ignored");
    }

    @AfterAll
    static void stop() {
        if (registry != null) {
            versionx.run("daemon", "stop");
            estate.sh(".", "rm -rf ~/.local/share/versionx/shims");
            registry.close();
            mirror.close();
        }
    }

    /** The last column is a command that must succeed afterwards. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            README.md                        ; true                             ; grep -q 18.0.0 package.json && grep -q 22.1.0 versionx.lock
            docs/reference/cli.md            ; true                             ; grep -q 18.0.0 package.json && versionx history | grep undone
            docs/reference/configuration.md  ; true                             ; grep -q '<23' versionx.toml && ! grep -q '^min_age' versionx.toml
            docs/guides/migrating.md         ; eval "$(versionx activate bash)" ; grep -q 'versionx activate' ~/.bashrc
            docs/concepts/plans.md           ; true                             ; grep -q 18.3.0 package.json
            docs/guides/pull-requests.md     ; true                             ; grep -q 18.3.0 package.json
            docs/concepts/runtimes.md        ; true                             ; grep -q 22.1.0 versionx.lock
            """)
    void aPagesCommandsWork(String page, String before, String after) {
        run(page, before, after);
    }

    @Test
    void dependenciesAreUpdatedAddedAndRemoved() {
        registry.publish("react", "17.0.0")
                .publish("zod", "3.0.0")
                .publish("vitest", "3.0.0")
                .publish("lodash", "4.0.0")
                .publish("ms", "2.1.1");
        run(
                "docs/concepts/dependencies.md",
                """
                mkdir -p apps/web && echo '{"name": "web"}' > apps/web/package.json
                npm pkg set 'workspaces[]=apps/*' dependencies.lodash=^4.0.0 dependencies.ms=^2.1.1
                npm install --package-lock-only
                """,
                "grep -q 19.0.0 package.json && grep -q vitest apps/web/package.json && ! grep -q lodash package.json");
    }

    @Test
    void theWaiverAndTheHistoryWorkUnderThePagesOwnPolicy() {
        sandbox.write(
                "../home/policy",
                Page.at("docs/concepts/policy.md").blocks("toml").get(0));
        run(
                "docs/concepts/policy.md",
                "cp ~/policy versionx.policy.toml",
                "grep -q react .versionx/waivers/* && test -s audit.jsonl");
    }

    @Test
    void theReleasesAreMadeAndPushed() {
        run(
                "docs/concepts/releases.md",
                "true",
                "git ls-remote --exit-code origin v1.1.0 && git ls-remote --exit-code origin release");
    }

    @Test
    void thePagesOwnMembersAreClonedAndReleased() {
        for (String name : List.of("app-api", "app-web")) {
            estate.repository(name, "").feature("../" + name);
            estate.sh(
                    "..",
                    "rm -rf " + name + "; git config --global url." + estate.address(name)
                            + ".insteadOf https://git.example.com/acme/" + name);
        }
        estate.repository("worker", "");
        sandbox.write(
                "../home/members",
                Page.at("docs/concepts/fleets.md").blocks("toml").get(0));
        estate.manifest("../old-experiment", "old-experiment", "");
        run(
                "docs/concepts/fleets.md",
                "cp ~/members versionx.toml; versionx init --plan --cwd ../old-experiment",
                "true");
        assertThat(estate.remote("app-web")).startsWith("1.1.0 v1.0.0 v1.1.0");
    }

    @Test
    void theReadmesPictureIsWhatTheCommandPrints() {
        String repository = "{\"repository\": \"https://github.com/%s\"}";
        Map<String, List<String>> versions = Map.of(
                "prettier", List.of("3.2.2", "3.10.3", "prettier/prettier"),
                "hono", List.of("3.12.3", "5.0.3", "honojs/hono"),
                "preact", List.of("10.19.3", "11.3.0", "preactjs/preact"));
        versions.forEach((name, each) -> registry.publish(name, each.get(0)));
        sandbox.write(
                        "../pictured/package.json",
                        "{\"workspaces\": [\"packages/*\"], \"devDependencies\": {\"prettier\": \"^3.1.1\"}}")
                .write(
                        "../pictured/versionx.policy.toml",
                        Shop.MAJORS_NEED_APPROVAL.replace("'majors'", "'review-majors'"));
        estate.manifest("../pictured/packages/api", "api", "'hono': '^3.11.0'")
                .manifest("../pictured/packages/web", "web", "'preact': '^10.19.3'")
                .sh("../pictured", "npm install --package-lock-only");
        versions.forEach((name, each) -> registry.publish(name, each.get(1), repository.formatted(each.get(2))));
        String[] pictured = Page.at("docs/plan.svg")
                .text()
                .replaceAll("<title>.*</title>", "")
                .replaceAll("<[^>]*>", " ")
                .replace("&gt;", ">")
                .replace("&#x27;", "'")
                .strip()
                .split("\n", 2);

        String printed = versionx.shell("cd ../pictured && " + pictured[0].substring(1) + " --output human")
                .ok()
                .stdout();

        // The picture ends before the plan's id and directory.
        assertThat(printed.substring(0, printed.indexOf("\nPlan "))).isEqualToNormalizingWhitespace(pictured[1]);
    }

    @ParameterizedTest(name = "{0}")
    @ValueSource(strings = {"first-ten-minutes", "ci"})
    void aGuideShowsWhatItsCommandsPrint(String name) {
        registry.publish("ms", "2.1.1")
                .publish("ms", "2.1.3", "{\"repository\": \"https://github.com/vercel/ms\"}")
                .publish("escape-string-regexp", "2.0.0")
                .publish("escape-string-regexp", "5.0.0");
        Page guide = Page.at("docs/guides/" + name + ".md");
        String parent = "../guide-" + name;
        String project =
                Page.at("docs/guides/first-ten-minutes.md").blocks("sh").get(0);
        estate.sh(parent, project);

        for (String shown : guide.blocks("console")) {
            if (shown.startsWith("$ versionx policy check")) {
                sandbox.write(
                        parent + "/demo/versionx.policy.toml",
                        guide.blocks("toml").get(0));
            }
            List<String> lines = shown.lines().toList();
            String script = lines.stream()
                    .filter(line -> line.startsWith("$ "))
                    .map(line -> line.substring(2))
                    .collect(Collectors.joining("\n", "exec 2>&1; cd " + parent + "/demo\n", ""));
            String output =
                    lines.stream().filter(line -> !line.startsWith("$ ")).collect(Collectors.joining("\n"));

            assertThat(withoutIdsTimesAndPaths(versionx.shell(script).ok().stdout()))
                    .as(script)
                    .isEqualTo(withoutIdsTimesAndPaths(output));
        }
    }

    private static String withoutIdsTimesAndPaths(String output) {
        return output.replaceAll("\\b[0-9a-f]{7,64}\\b|\\d{4}-\\d\\d-\\d\\d(T\\S+Z)?|/\\S+/demo", "…")
                .strip();
    }

    /** The registry takes no uploads, so nothing is published. */
    private static void run(String path, String before, String after) {
        String script = Page.at(path).commands().stream()
                .filter(line -> !CANNOT_RUN.matcher(line).find())
                .map(line -> line.replace(" /tmp/", " ~/").replace(" --publish", ""))
                .collect(Collectors.joining("\n"));
        String directory = "../" + path.replaceAll("\\W", "-");
        assertThat(script).contains("versionx ");
        estate.sh("..", "rm -rf remotes/app.git; cp -a remotes.start/app.git remotes");
        versionx.shell(String.join(
                        "\n",
                        "set -e",
                        "git clone -q ../remotes/app.git " + directory,
                        "cd " + directory,
                        before,
                        "set -x",
                        script,
                        after + " || exit 1"))
                .ok();
    }
}
