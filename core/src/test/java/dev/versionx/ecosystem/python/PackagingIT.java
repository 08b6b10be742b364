package dev.versionx.ecosystem.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.json.Json;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our answers against those of Python's own libraries, on seeded input. */
class PackagingIT {
    private final Random random = new Random(440);
    private Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        sandbox.env().put("PATH", ManagerContract.tools().toString());
    }

    @Test
    void versionsAreReadAndOrderedAsPackagingDoes() {
        List<List<String>> cases = Stream.generate(() -> List.of(spelling(), spelling()))
                .limit(6000)
                .toList();
        agree(
                cases,
                """
                from packaging.version import Version, InvalidVersion
                def answer(a, b):
                    try: a, b = Version(a), Version(b)
                    except InvalidVersion: return 'invalid'
                    return f'{(a > b) - (a < b)} {a.is_prerelease}'
                """,
                (a, b) -> PythonVersion.parse(a)
                        .flatMap(left -> PythonVersion.parse(b)
                                .map(right -> Integer.signum(left.compareTo(right)) + " " + left.isPrerelease()))
                        .orElse("invalid"));
    }

    @Test
    void specifiersAllowWhatPackagingAllows() {
        List<List<String>> cases = Stream.generate(
                        () -> List.of(clause() + pick("", "", ", " + clause()), version() + pick("", "", "+cpu")))
                .limit(20_000)
                .toList();
        agree(cases, """
                from packaging.specifiers import SpecifierSet
                def answer(a, b): return SpecifierSet(a).contains(b, prereleases=True)
                """, (a, b) -> VersionSpecifier.parse(a).orElseThrow().allows(PythonVersion.of(b)));
    }

    @Test
    void poetrysOperatorsAllowWhatPoetryCoreAllows() {
        List<List<String>> cases = Stream.generate(() -> List.of(
                        poetryClause() + pick("", "", pick(",", " ", " || ", "|") + poetryClause()),
                        numbers() + pick("", "", ".post1", "rc1")))
                // Given two exclusions, poetry-core departs from PEP 440 and shuts out their post-releases too.
                .filter(pair -> !(pair.get(0).matches("!=.*!=.*") && pair.get(1).contains("post")))
                .limit(10_000)
                .toList();
        agree(
                cases,
                """
                from poetry.core.constraints.version import Version, parse_constraint
                def answer(a, b): return parse_constraint(a).allows(Version.parse(b))
                """,
                (a, b) -> VersionSpecifier.parse(a, VersionSpecifier.Syntax.POETRY)
                        .orElseThrow()
                        .allows(PythonVersion.of(b)));
    }

    @Test
    void aRaisedSpecifierAllowsItsTargetForPackagingToo() {
        List<List<String>> cases = Stream.generate(() -> List.of(clause(), version()))
                .limit(6000)
                .flatMap(pair -> VersionSpecifier.parse(pair.get(0))
                        .filter(specifier -> specifier
                                .floor()
                                .filter(PythonVersion.of(pair.get(1))::isAfter)
                                .isPresent())
                        .flatMap(specifier -> specifier.raisedTo(PythonVersion.of(pair.get(1))))
                        .map(raised -> List.of(raised, pair.get(1)))
                        .stream())
                .toList();
        assertThat(cases).hasSizeGreaterThan(1000);
        agree(cases, """
                from packaging.specifiers import SpecifierSet
                def answer(a, b): return SpecifierSet(a).contains(b, prereleases=True)
                """, (a, b) -> true);
    }

    private void agree(List<List<String>> cases, String oracle, BiFunction<String, String, Object> ours) {
        sandbox.write("cases.json", Json.pretty(cases));
        List<String> theirs = sandbox.run(
                        "python",
                        "-c",
                        oracle
                                + "import json\nfor a, b in json.load(open('cases.json')): print(str(answer(a, b)).lower())")
                .lines()
                .toList();
        assertThat(theirs).hasSameSizeAs(cases);
        assertThat(IntStream.range(0, cases.size())
                        .filter(i -> !theirs.get(i)
                                .equals(ours.apply(
                                                cases.get(i).get(0),
                                                cases.get(i).get(1))
                                        .toString()))
                        .mapToObj(i -> cases.get(i) + " should be " + theirs.get(i))
                        .limit(15))
                .isEmpty();
    }

    private String numbers() {
        return pick("0", "1", "1", "2") + pick("", ".0", ".1", ".0.0", ".0.1", ".1.0", ".1.2", ".10", ".0.0.1");
    }

    private String version() {
        return pick("", "", "", "", "", "1!")
                + numbers()
                + pick("", "", "", "a1", "rc1", "rc2")
                + pick("", "", "", ".post0", ".post1")
                + pick("", "", "", ".dev0", ".dev1");
    }

    private String spelling() {
        return pick("", "", "v", "0!", "1!")
                + numbers()
                + pick("", "", "", "a", "-ALPHA.1", "b02", "c1", "_preview1", "rc1", "x")
                + pick("", "", "", "-1", ".post", "rev1", "_r-2")
                + pick("", "", "", "dev", "-DEV_1")
                + pick("", "", "", "+1", "+01", "+a.1", "+A-1", "+a.b", "+10", "+");
    }

    private String clause() {
        return switch (random.nextInt(6)) {
            case 0 -> pick("==", "!=") + numbers() + ".*";
            case 1 -> "~=" + numbers() + ".1" + pick("", "", "rc1", ".post1");
            case 2 -> pick("==", "!=", "===") + version() + pick("", "", "+cpu");
            default -> pick("<", "<=", ">", ">=", ">= ") + version();
        };
    }

    private String poetryClause() {
        return pick(
                "^" + numbers(),
                "~" + numbers(),
                numbers(),
                numbers() + ".*",
                "*",
                pick(">=", "<", "=", "==", "!=") + numbers(),
                "~=" + numbers() + ".1");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
