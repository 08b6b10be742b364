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

/** Runs the manual's shell blocks as they are written, a page at a time, against loopback and through one daemon. */
class DocsIT {
    /** These build the checkout, take an id from the reader, need a vendor, or show a mistake. DocsTest parses them. */
    private static final Pattern CANNOT_RUN = Pattern.compile(
            "^(\\./versionx|mvn|git clone|conformance-tests/) ?|\\bID\\b|apply [0-9a-f]{8}|mktemp|versionx stats");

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
            README.md              ; true                                    ; grep -q 18.0.0 package.json && grep -q 22.1.0 versionx.lock
            docs/cli.md            ; true                                    ; grep -q 18.0.0 package.json && versionx history | grep undone
            docs/configuration.md  ; true                                    ; grep -q '<23' versionx.toml && ! grep -q '^min_age' versionx.toml
            docs/dependencies.md   ; true                                    ; grep -q 19.0.0 package.json
            docs/moving-over.md    ; eval "$(versionx activate bash)"        ; grep -q 'versionx activate' ~/.bashrc
            docs/plans.md          ; true                                    ; grep -q 18.3.0 package.json
            docs/pull-requests.md  ; true                                    ; grep -q 18.3.0 package.json
            docs/runtimes.md       ; true                                    ; grep -q 22.1.0 versionx.lock
            """)
    void aPagesCommandsWork(String page, String before, String after) {
        run(page, before, after);
    }

    @Test
    void theWaiverAndTheHistoryWorkUnderThePagesOwnPolicy() {
        sandbox.write("../home/policy", Page.at("docs/policy.md").blocks("toml").get(0));
        run(
                "docs/policy.md",
                "cp ~/policy versionx.policy.toml",
                "grep -q react .versionx/waivers/* && test -s audit.jsonl");
    }

    @Test
    void theReleasesAreMadeAndPushed() {
        run(
                "docs/releases.md",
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
                "../home/members", Page.at("docs/fleets.md").blocks("toml").get(0));
        run("docs/fleets.md", "cp ~/members versionx.toml", "true");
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
