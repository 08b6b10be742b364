package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.testing.Sandbox;
import dev.versionx.version.SemVer;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares our answers with those of the semver crate, which cargo uses. The machine's own cargo fetches it. */
class SemverCrateIT {
    private static final String ORACLE = """
            use semver::{Version, VersionReq};
            fn main() {
                for line in std::fs::read_to_string("questions").unwrap().lines() {
                    let part: Vec<_> = line.split('|').collect();
                    let (a, b) = (Version::parse(part[1]).unwrap(), Version::parse(part[2]).unwrap());
                    let allows = VersionReq::parse(part[0]).map_or("invalid".into(), |r| r.matches(&a).to_string());
                    println!("{line}|{allows}|{}", a.cmp_precedence(&b) as i8);
                }
            }
            """;

    private final Random random = new Random(20_261_221);

    @Test
    void rangesAndOrderAgreeWithTheSemverCrate(@TempDir Path temporary) {
        Sandbox sandbox = new Sandbox(temporary).needs("cargo");
        sandbox.env().putAll(System.getenv());
        sandbox.env()
                .put(
                        "CARGO_TARGET_DIR",
                        Path.of("target/tools/semver-crate").toAbsolutePath().toString());
        List<String> questions = Stream.generate(() -> requirement() + "|" + version() + "|" + version())
                .limit(40_000)
                .toList();
        sandbox.write("Cargo.toml", CrateRegistry.manifest("oracle", "0.0.0") + "[dependencies]\nsemver = '=1.0.26'\n")
                .write("src/main.rs", ORACLE)
                .write("questions", String.join("\n", questions));

        List<String> theirs = sandbox.run("cargo", "run", "--quiet").lines().toList();

        assertThat(theirs)
                .hasSameSizeAs(questions)
                .anyMatch(line -> line.contains("|true|"))
                .anyMatch(line -> line.contains("|invalid|"));
        for (int i = 0; i < questions.size(); i++) {
            String[] part = questions.get(i).split("\\|", -1);
            SemVer version = SemVer.parse(part[1]).orElseThrow();
            String allows = CargoRequirement.parse(part[0])
                    .map(range -> String.valueOf(range.allows(version)))
                    .orElse("invalid");
            int order = Integer.signum(version.compareTo(SemVer.parse(part[2]).orElseThrow()));
            assertThat(questions.get(i) + "|" + allows + "|" + order).isEqualTo(theirs.get(i));
        }
    }

    private String requirement() {
        return random.nextInt(3) == 0 ? comparator() + pick(",", ", ", " , ", " ") + comparator() : comparator();
    }

    private String comparator() {
        String number = number();
        return pick("", "", "^", "~", "=", ">", ">=", "<", "<=", ">= ", " ~ ")
                + (random.nextInt(12) == 0
                        ? pick(
                                "*",
                                "x",
                                "",
                                "01",
                                "1.*.2",
                                "*.1",
                                "1.2-a",
                                "1.2.*-a",
                                "v1",
                                "1.0.0-01",
                                "1.0.0-",
                                "1.0.0+",
                                "1.",
                                "1.0.0.0")
                        : pick(
                                version(),
                                version(),
                                version(),
                                number,
                                number + "." + number(),
                                number + ".*",
                                number + ".x.X",
                                number + "." + number() + ".*"));
    }

    private String version() {
        return number() + "." + number() + "." + number()
                + pick("", "", "", "-1", "-10", "-9", "-a", "-a.1", "-a.b", "-B", "-a-1") + pick("", "", "", "+b.01");
    }

    private String number() {
        return pick("0", "0", "1", "1", "2", "10");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
