package dev.versionx.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.cli.syntax.CommandLineParser;
import dev.versionx.cli.syntax.HelpGuide;
import dev.versionx.cli.syntax.ReferencePages;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Page;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.tools.Dispatcher;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.workspace.VersionxLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Holds the manual to the program. DocsIT runs the commands that can be run. */
class DocsTest {
    private static final List<Page> PAGES = Page.all();
    private static final Pattern CALL = Pattern.compile("(?:^|[ (/])versionx +((?:'[^']*'|\"[^\"]*\"|[^|&;>)'\"])+)");
    private static final Pattern WORD = Pattern.compile("(?:'[^']*'|\"[^\"]*\"|[^\\s'\"])+");

    @Test
    void everyCommandInABlockParses() {
        List<String> faults = new ArrayList<>();
        int calls = 0;
        for (Page page : PAGES) {
            for (String call : page.commands().stream().flatMap(DocsTest::calls).toList()) {
                calls++;
                fault(call)
                        // A page may show a mistake, beside the very error that it gives.
                        .filter(message -> !page.text().contains("]: " + message))
                        .ifPresent(message -> faults.add(page + ": versionx " + call + ": " + message));
            }
        }
        assertThat(faults).isEmpty();
        assertThat(calls).isGreaterThan(150);
        assertThat(calls("a && versionx update --too latest | b").map(DocsTest::fault))
                .singleElement()
                .asString()
                .contains("--too");
    }

    @Test
    void everyCommandAndFlagInTheProseExists() {
        assertThat(PAGES.stream()
                        .flatMap(
                                page -> found("`versionx ([^`]+)`", page.prose().replace('\n', ' '))
                                        .map(span -> span.group(1).replaceAll("\\\\?\\|[\\w-]+|[\\[\\]…]", ""))
                                        .filter(call -> !call.matches("[A-Z]+\\b.*"))
                                        .flatMap(call -> calls("versionx " + call))
                                        .flatMap(call -> fault(call).stream())
                                        .filter(message -> message.matches(".*(no command|no flag).*"))
                                        .map(message -> page + ": " + message)))
                .isEmpty();
    }

    static Stream<Arguments> samples() {
        return PAGES.stream().flatMap(page -> page.blocks("toml").stream().map(sample -> Arguments.of(page, sample)));
    }

    /** A sample is known by its keys. Each also gets a misspelt one, to show that something has read it. */
    @ParameterizedTest(name = "{index} {0}")
    @MethodSource("samples")
    void everyTomlSampleLoads(Page page, String sample, @TempDir Path right, @TempDir Path wrong) {
        String whole = sample.replace("ssh-ed25519 AAAA…", "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAI" + "A".repeat(43))
                .replaceAll("\"[0-9a-f]{8}…\"", '"' + "0".repeat(64) + '"');

        if (has(whole, "\\[\\[(lockfile|runtime)]]")) {
            String lock = has(whole, "format = ") ? whole : "format = 1\n" + whole;
            assertThat(VersionxLock.parse(TextFile.of(VersionxLock.FILE, lock))).isNotEqualTo(VersionxLock.EMPTY);
            return;
        }
        assertThat(load(new Sandbox(right), whole)).as(page.path()).isEmpty();
        assertThat(load(new Sandbox(wrong), "misspelt = 1\n" + whole)).contains("misspelt");
    }

    private static String load(Sandbox sandbox, String toml) {
        Context context = sandbox.write("package.json", "{}")
                .context()
                .withOrigin(Origin.CLI)
                .withOffline(true);
        if (has(toml, "\\[\\[rule]]|\\[(agents|keys|saga)]")) {
            sandbox.write("versionx.policy.toml", toml);
            return problems(context, "policy_check", "{}");
        } else if (has(toml, "reason = ")) {
            sandbox.write(".versionx/waivers/sample.toml", toml)
                    .write(
                            "versionx.policy.toml",
                            "[[rule]]\nid = 'no-majors'\nkind = 'max_bump'\nlevel = 'minor'\naction = 'deny'\n");
            return problems(context, "policy_check", "{\"explain\": true}");
        } else if (has(toml, "\\[download]")) {
            sandbox.write("../home/.local/share/versionx/plugins/tool/versionx-plugin.toml", toml);
            return problems(context, "install_plan", "{\"tools\": [\"tool@2.0.0\"]}");
        } else if (has(toml, "\\[fleet]")) {
            sandbox.write("versionx-fleet.toml", toml);
            return problems(context, "fleet_diff", "{}");
        }
        sandbox.write("versionx.toml", toml);
        return problems(context, "config", "{}");
    }

    /** Offline, a sound file may still end in a network error. */
    private static String problems(Context context, String operation, String arguments) {
        try (Dispatcher dispatcher = Dispatcher.forUser()) {
            OperationReply reply = dispatcher.call(operation, Json.parse(arguments), context);
            JsonNode content = reply.content();
            return (content.has("error")
                                    && !content.at("/error/code").asString().equals("network"))
                            || content.path("decision").asString("").equals("deny")
                            || content.has("notes")
                    ? reply.text()
                    : "";
        }
    }

    @Test
    void theReferencesAreCurrent() {
        ReferencePages.pages(new HelpGuide())
                .forEach((name, text) -> assertThat(
                                Page.at("docs/reference/" + name).text())
                        .as("Refresh it with: ./versionx manual docs/reference --format markdown")
                        .isEqualTo(text));
    }

    @Test
    void everyLinkLeadsSomewhereAndTheIndexLeadsToEveryPage() {
        List<String> broken = new ArrayList<>();
        for (Page page : PAGES) {
            found("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)", page.prose().replaceAll("`[^`\n]*`", ""))
                    .forEach(link -> {
                        String target = link.group(1).isEmpty()
                                ? page.path()
                                : Path.of(page.path())
                                        .resolveSibling(link.group(1))
                                        .normalize()
                                        .toString();
                        if (!Files.exists(Checkout.top().resolve(target))
                                || (link.group(2) != null
                                        && !anchors(Page.at(target)).contains(link.group(2)))) {
                            broken.add(page + ": " + link.group());
                        }
                    });
        }
        assertThat(broken).isEmpty();
        Page index = Page.at("docs/README.md");
        assertThat(Page.at("README.md").text()).contains("(" + index + ")");
        assertThat(PAGES)
                .filteredOn(page -> !page.path().endsWith("README.md")
                        && !index.text().contains("(" + Path.of("docs").relativize(Path.of(page.path())) + ")"))
                .isEmpty();
    }

    /** The limits are those of the schema that the file names. */
    @Test
    void theRegistrysEntryFitsItsSchemaAndNamesThisVersion() {
        JsonNode entry = Json.parse(Page.at("server.json").text());

        assertThat(entry.path("$schema").asString()).endsWith("/2025-12-11/server.schema.json");
        Map.of("name", "(?=.{3,200}$)[a-zA-Z0-9.-]+/[a-zA-Z0-9._-]+", "title", ".{1,100}", "description", ".{1,100}")
                .forEach((key, form) -> assertThat(entry.path(key).asString()).matches(form));
        assertThat(Page.at("pom.xml").text())
                .containsPattern("<artifactId>versionx</artifactId>\\s*<version>\\Q"
                        + entry.path("version").asString() + "\\E<");
    }

    private static List<String> anchors(Page page) {
        return found("(?m)^#+ (.*)", page.prose())
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static Stream<String> calls(String line) {
        return CALL.matcher(line).results().map(call -> call.group(1).strip()).filter(call -> !call.isEmpty());
    }

    private static Optional<String> fault(String call) {
        try {
            CommandLineParser.parse(WORD.matcher(call)
                    .results()
                    .map(word -> word.group().replaceAll("'([^']*)'|\"([^\"]*)\"", "$1$2"))
                    .toList());
            return Optional.empty();
        } catch (VersionxException e) {
            return Optional.of(e.getMessage());
        }
    }

    private static boolean has(String toml, String lineStart) {
        return found("(?m)^(" + lineStart + ")", toml).findAny().isPresent();
    }

    private static Stream<MatchResult> found(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results();
    }
}
