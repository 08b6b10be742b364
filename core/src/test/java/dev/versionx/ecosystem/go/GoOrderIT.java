package dev.versionx.ecosystem.go;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares our answers with those of golang.org/x/mod, which go uses. The machine's own go fetches it. */
class GoOrderIT {
    private static final String ORACLE = """
            package main

            import ("fmt"; "go/version"; "os"; "strings"; "golang.org/x/mod/module"; "golang.org/x/mod/semver")

            func main() {
                text, _ := os.ReadFile("questions")
                for _, line := range strings.Split(string(text), "\\n") {
                    p := strings.Split(line, "|")
                    answer := "invalid"
                    if module.CanonicalVersion(p[0]) == p[0] && module.CanonicalVersion(p[1]) == p[1] {
                        answer = fmt.Sprint(semver.Compare(p[0], p[1]), module.IsPseudoVersion(p[0]), module.Check(p[2], p[0]) == nil)
                    }
                    fmt.Println(line, answer, version.Compare("go"+p[3], "go"+p[4]))
                }
            }
            """;

    private final Random random = new Random(20_261_221);

    @Test
    void versionsPathsAndGoDirectivesAreReadAndOrderedAsGoDoes(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary).needs("go");
        sandbox.env().putAll(System.getenv());
        sandbox.env().put("GOTOOLCHAIN", "local");
        List<String> questions = Stream.generate(() -> String.join("|", pair(), path(), language(), language()))
                .limit(20_000)
                .toList();
        sandbox.write("go.mod", "module oracle\ngo 1.22\nrequire golang.org/x/mod v0.17.0\n")
                .write("main.go", ORACLE)
                .write("questions", String.join("\n", questions));

        List<String> theirs = sandbox.run("go", "run", "-mod=mod", ".").lines().toList();

        assertThat(theirs)
                .hasSameSizeAs(questions)
                .anyMatch(line -> line.contains(" true true "))
                .anyMatch(line -> line.contains(" invalid "));
        for (int i = 0; i < questions.size(); i++) {
            String[] part = questions.get(i).split("\\|", -1);
            String answer = ModuleVersion.parse(part[0])
                    .flatMap(a -> ModuleVersion.parse(part[1])
                            .map(b -> Integer.signum(a.compareTo(b)) + " "
                                    + a.commitTime().isPresent() + " " + new ModulePath(part[2]).allows(a)))
                    .orElse("invalid");
            int languages = GoLanguageVersion.parse(part[3])
                    .orElseThrow()
                    .compareTo(GoLanguageVersion.parse(part[4]).orElseThrow());
            assertThat(questions.get(i) + " " + answer + " " + Integer.signum(languages))
                    .isEqualTo(theirs.get(i));
        }
    }

    /** Half of the pairs share their numbers, so that prereleases decide. */
    private String pair() {
        String first = version();
        String numbers = first.split("[-+]", 2)[0];
        return first + "|" + (random.nextBoolean() ? version() : version().replaceFirst("^[^-+]*", numbers));
    }

    private String version() {
        if (random.nextInt(15) == 0) {
            return pick(
                    "v1",
                    "v1.2",
                    "1.2.3",
                    "v01.2.3",
                    "v1.2.3-01",
                    "v1.2.3-",
                    "v1.2.3+meta",
                    "v1.2.3-a..b",
                    "V1.2.3",
                    "master");
        }
        String commit = pick("20200101000000", "20211231235959", "2021") + "-abcdef123456";
        return "v" + number() + "." + number() + "." + number()
                + pick(
                        "",
                        "",
                        "",
                        "-1",
                        "-10",
                        "-9",
                        "-rc.1",
                        "-rc.10",
                        "-rc.b",
                        "-B",
                        "-" + commit,
                        "-0." + commit,
                        "-rc.1.0." + commit)
                + pick("", "", "+incompatible");
    }

    private String path() {
        return pick(
                "a.test/m",
                "a.test/m/v2",
                "a.test/m/v10",
                "a.test/m.v2",
                "a.test/v2/m",
                "gopkg.in/m.v0",
                "gopkg.in/m.v1",
                "gopkg.in/u/m.v2",
                "gopkg.in/m.v1-unstable");
    }

    private String language() {
        return "1." + pick("9", "20", "21", "22") + pick("", "", ".0", ".2", ".10", "rc1", "rc10", "beta2");
    }

    private String number() {
        return pick("0", "0", "0", "1", "1", "2", "10", "99999999999999999999");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
