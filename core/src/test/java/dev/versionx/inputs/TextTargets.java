package dev.versionx.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.ecosystem.Ecosystem;
import dev.versionx.ecosystem.cargo.CargoParsers;
import dev.versionx.ecosystem.maven.MavenParsers;
import dev.versionx.ecosystem.npm.NpmParsers;
import dev.versionx.ecosystem.python.PythonParsers;
import dev.versionx.git.CommitChanges;
import dev.versionx.json.CanonicalJson;
import dev.versionx.json.Json;
import dev.versionx.json.JsonDocument;
import dev.versionx.json.YamlReader;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.PlanMarkdownBlock;
import dev.versionx.plan.Prereqs;
import dev.versionx.plan.Step;
import dev.versionx.policy.PolicyParsers;
import dev.versionx.release.ConventionalCommit;
import dev.versionx.release.ReleaseParsers;
import dev.versionx.runtime.PluginGitUrl;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.declared.DeclaredParsers;
import dev.versionx.text.Digest;
import dev.versionx.text.Durations;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.text.Wildcard;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Requirement;
import dev.versionx.version.Version;
import dev.versionx.workspace.Ecosystems;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.node.ObjectNode;

/** The parsers of what is no whole file. Where a check takes several texts, they are the input's lines. */
final class TextTargets {
    static final Plan PLAN = Plan.of(
            PlanDraft.of(
                    Kind.UPDATE,
                    "Update café 日本 🙂",
                    List.of(Step.SetDependency.of("package.json", "dependencies", "a", "^1.0.0", "^1.1.0", null)),
                    List.of("A note")),
            new Prereqs(null, null, Digest.of(""), List.of()),
            Instant.EPOCH,
            Duration.ofMinutes(5));

    private static final String SIGNATURE =
            "U1NIU0lHAAAAAQAAADMAAAALc3NoLWVkMjU1MTkAAAAg79LcYI6SRqak4oG6V///YlaTnf/jToYDgtWbrWQQI7MAAAANdmVyc2lvbngtcGxhbgAAAAAAAAAGc2hhNTEyAAAAUwAAAAtzc2gtZWQyNTUxOQAAAEDpB9jeNEHFF0CMpVp+lPBH2LD4cFl4RVDSnfsJYZs0e6/FONOQliEtFHuW6vcKok4ChkzWED/rorPneUNfD9wP";

    static final List<Target> ALL = List.of(
            new Target(
                    "encodings",
                    List.of("\uFEFFa\r\nb\n", "<?xml encoding='Shift_JIS'?>a\r", "a\0\n\0"),
                    (sandbox, input) -> rewritten(input)),
            Target.ofText(
                    "json",
                    text -> spans(JsonDocument.parseLeniently(TextFile.of("a", text))),
                    "{\"a\": [1e3, \"\\u00e9🙂\", null, {}], /* c */ \"b\": true,}"),
            Target.ofText(
                    "yaml",
                    text -> YamlReader.documents(TextFile.of("a", text)).forEach(TextTargets::yamlSpans),
                    "a: &x {🙂: [1, 'c']}\n<<: *x\nd: |\n  e\n---\n? f\n: !!null g\n"),
            Target.ofText(
                    "npm-versions",
                    text -> versions("npm", text, NpmParsers::range),
                    "1.2.3-rc.1\n1.2.3+b\n0.0.1\n^1.0.0 || ~2.x || 3 - 4.1"),
            Target.ofText(
                    "cargo-versions",
                    text -> versions("cargo", text, CargoParsers::range),
                    "1.2.3-rc.1\n1.2.3+b\n0.0.1\n>=1.0, <2.*, ~1"),
            Target.ofText(
                    "go-versions",
                    text -> versions("go", text, range -> Optional.empty()),
                    "v1.2.3-rc.1\nv3.0.0+incompatible\nv0.0.0-20210101000000-abcdefabcdef"),
            Target.ofText(
                    "maven-versions",
                    text -> versions("maven", text, MavenParsers::range),
                    "1.2.3-SNAPSHOT\n1.2.3.Final\n1.2-rc1\n[1.0,2),(3,]",
                    "1\n2\n3\n1.+"),
            Target.ofText(
                    "python-versions",
                    TextTargets::python,
                    "1!1.2rc1.post2.dev3+a.1\n1.2\n1.2.0a1\n~=1.1, !=1.1.*, <2",
                    "2.0\n1\n1\n^1.2 || >=3 <4",
                    "2\n1\n1\na[b] (>=1) ; c"),
            Target.ofText(
                    "runtime-versions",
                    TextTargets::runtimes,
                    "temurin-21.0.1+12\n3.13.0rc1\n1.20\n>=1.2, <2 || 3.x",
                    "1\n2\n3\nlts!-2"),
            Target.ofText(
                    "patches",
                    TextTargets::patches,
                    "a\nb\nc\n|a\nB\nc",
                    "@@ -1,2 +1,2 @@\n a\n-b\n+c\n\\ No newline at end of file\n|a\nb\n"),
            Target.ofText("plans", TextTargets::plans, PLAN.toJson()),
            new Target(
                    "plan-comments",
                    List.of(
                            PlanMarkdownBlock.plain(PLAN),
                            PlanMarkdownBlock.packed(PLAN),
                            "Here:\n~~~json\n" + PLAN.toJson() + "\n~~~\n"),
                    (sandbox, input) -> roundTrip(Plan.fromJson(input))),
            Target.ofText(
                    "commits",
                    TextTargets::commits,
                    "feat(a)!: b `c` <d>\n\nBREAKING CHANGE: e\nRelease-As: 2.0.0",
                    "Revert \"fix: a\"\n\nThis reverts commit abcdef0."),
            Target.ofText("times", TextTargets::times, "1h30m", "90", "2027-01-31 17:00:00+01:00", "2027-01-31"),
            Target.ofText("signatures", TextTargets::signatures, SIGNATURE),
            Target.ofText("patterns", TextTargets::patterns, "@a/*-b*\n@a/c-bd"),
            Target.ofText("addresses", PluginGitUrl::parse, "https://a.test/b/asdf-c.git#v1", "git@a.test:b/c"),
            Target.ofText(
                    "checksums",
                    text -> DeclaredParsers.checksum(text)
                            .ifPresent(sum -> assertThat(text).containsIgnoringCase(sum)),
                    "0aF9".repeat(16) + " *a.zip\n"),
            answer(
                    "npm-answers",
                    NpmParsers::packument,
                    "{\"dist-tags\":{\"latest\":\"1.0.0\"},\"time\":{\"1.0.0\":\"2026-01-01T00:00:00Z\"},\"versions\":{\"1.0.0\":{\"engines\":{\"node\":\">=18\"},\"deprecated\":\"x\",\"repository\":{\"url\":\"git+https://a.test/b.git\"},\"dist\":{\"integrity\":\"a\"}}}}"),
            answer(
                    "cargo-answers",
                    CargoParsers::index,
                    "{\"vers\":\"1.0.0\",\"yanked\":false,\"rust_version\":\"1.70\",\"pubtime\":\"2026-01-01T00:00:00Z\",\"features\":{\"a\":[\"dep:b\"]},\"deps\":[{\"name\":\"b\",\"optional\":true}],\"v\":2}\n"));

    private interface Answer {
        void parse(byte[] body) throws IOException;
    }

    private TextTargets() {}

    /** {@code Response.parse} makes a {@code network} error of these failures. */
    private static Target answer(String name, Answer parser, String seed) {
        return new Target(name, List.of(seed), (sandbox, input) -> {
            try {
                parser.parse(input);
            } catch (IOException | JacksonException | IllegalArgumentException unreadable) {
                assertThat(input).isNotEqualTo(seed.getBytes(StandardCharsets.UTF_8));
            }
        });
    }

    private static void rewritten(byte[] input) {
        TextFile file = TextFile.decode("a", input);
        assertThat(file.withText(file.text()).bytes()).isEqualTo(input);
    }

    private static void spans(JsonDocument value) {
        if (value.type() == JsonDocument.Type.STRING) {
            assertThat(Json.parse(value.source()).asString()).isEqualTo(value.scalar());
        } else if (value.type() == JsonDocument.Type.LITERAL) {
            assertThat(value.source()).isEqualTo(value.scalar());
        }
        value.children().values().forEach(TextTargets::spans);
    }

    private static void yamlSpans(JsonDocument value) {
        if (value.type() == JsonDocument.Type.STRING && value.source().matches("[\\w.^~]++")) {
            assertThat(value.source()).isEqualTo(value.scalar());
        }
        value.children().values().forEach(TextTargets::yamlSpans);
    }

    private static String line(String text, int index) {
        return text.lines().skip(index).findFirst().orElse("");
    }

    /** Three versions and a range. */
    private static void versions(String id, String text, Function<String, Optional<Requirement>> ranges) {
        Ecosystem ecosystem = Ecosystems.named(id);
        List<Version> versions = text.lines()
                .limit(3)
                .flatMap(line -> ecosystem.version(line).stream())
                .toList();
        ordered(versions, Comparator.naturalOrder());
        for (Version version : versions) {
            assertThat(ecosystem.version(version.toString())).contains(version);
            assertThat(version.bumpTo(versions.get(0))).isNotNull();
            ranges.apply(line(text, 3)).ifPresent(range -> {
                range.floor().ifPresent(range::allows);
                range.raisedTo(PackageRelease.of(version, null))
                        .ifPresent(raised -> assertThat(ranges.apply(raised).map(again -> again.allows(version)))
                                .as(raised)
                                .contains(true));
            });
        }
    }

    private static <T> void ordered(List<T> values, Comparator<T> order) {
        for (T a : values) {
            for (T b : values) {
                assertThat(Integer.signum(order.compare(a, b))).isEqualTo(-Integer.signum(order.compare(b, a)));
                assertThat(!a.equals(b) || (order.compare(a, b) == 0 && a.hashCode() == b.hashCode()))
                        .isTrue();
                for (T c : values) {
                    if (order.compare(a, b) <= 0 && order.compare(b, c) <= 0 && order.compare(a, c) > 0) {
                        throw new AssertionError(a + " <= " + b + " <= " + c + ", but the first is after the last");
                    }
                }
            }
        }
    }

    private static void python(String text) {
        versions("python", text, range -> Optional.empty());
        PythonParsers.specifier(line(text, 3), line(text, 0));
    }

    private static void runtimes(String text) {
        ordered(text.lines().limit(3).toList(), RuntimeVersions.ORDER);
        if (RuntimeVersions.isRequest(line(text, 3))) {
            RuntimeVersions.inRange(line(text, 0), line(text, 3));
        }
    }

    /** Two texts with a bar between them. The first is also tried as a patch. */
    private static void patches(String text) {
        String before = text.substring(0, Math.max(0, text.indexOf('|')));
        String after = text.substring(text.indexOf('|') + 1);
        Patch patch =
                Patch.parse(Patch.between(before, after, text.length() % 4).toString());
        assertThat(patch.applyTo(before)).contains(after);
        assertThat(patch.reversed().applyTo(after)).contains(before);
        refusing(before, Patch::parse).ifPresent(given -> {
            assertThat(Patch.parse(given.toString())).isEqualTo(given);
            given.applyTo(after)
                    .ifPresent(patched -> assertThat(given.reversed().applyTo(patched))
                            .as("what a patch did can be taken back")
                            .contains(after));
        });
    }

    /** The id is made to fit, or nothing would get past it. */
    private static void plans(String text) {
        try {
            if (Json.parse(text) instanceof ObjectNode wire) {
                String id = Digest.of(CanonicalJson.of(wire.deepCopy().remove(List.of("id", "signatures"))))
                        .hex();
                roundTrip(Plan.fromJson(wire.put("id", id).toString()));
            }
        } catch (Json.Mismatch notJson) {
            roundTrip(Plan.fromJson(text));
        }
    }

    private static void roundTrip(Plan plan) {
        Stream.of(plan.toJson(), PlanMarkdownBlock.plain(plan), PlanMarkdownBlock.packed(plan))
                .forEach(form -> assertThat(Plan.fromJson(form).id()).isEqualTo(plan.id()));
    }

    private static void commits(String message) {
        List<CommitChanges> revisions = List.of(
                new CommitChanges("1234567", List.of(), message, List.of(), false),
                new CommitChanges("abcdef0", List.of(), "fix: a", List.of(), false));
        ConventionalCommit.of(revisions)
                .forEach(commit ->
                        assertThat(ReleaseParsers.changelogLine(commit.text())).doesNotContain("\n"));
    }

    private static void times(String text) {
        refusing(text, Durations::parse)
                .ifPresent(length ->
                        assertThat(Durations.parse(Durations.format(length))).isEqualTo(length));
        refusing(text, PolicyParsers::moment);
    }

    /** The seed signs "plan", and nothing may make it a signature of another text. */
    private static void signatures(String text) {
        refusing(text, Base64.getDecoder()::decode).ifPresent(signature -> {
            assertThat(PolicyParsers.signer(signature, "plan").isPresent() || !text.equals(SIGNATURE))
                    .isTrue();
            assertThat(PolicyParsers.signer(signature, "other")).isEmpty();
        });
    }

    private static void patterns(String text) {
        String pattern = line(text, 0);
        boolean matches = Wildcard.matches(pattern, line(text, 1));
        if (text.length() < 24) {
            assertThat(matches)
                    .isEqualTo(line(text, 1)
                            .matches("(?s)" + Pattern.quote(pattern).replace("*", "\\E.*\\Q")));
        }
    }

    /** For a parser that refuses with an {@link IllegalArgumentException}. */
    private static <T> Optional<T> refusing(String text, Function<String, T> parser) {
        try {
            return Optional.of(parser.apply(text));
        } catch (IllegalArgumentException refused) {
            return Optional.empty();
        }
    }
}
