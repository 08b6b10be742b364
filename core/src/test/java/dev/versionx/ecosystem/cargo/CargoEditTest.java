package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CargoEditTest {
    private final CargoEcosystem cargo = new CargoEcosystem();
    private final Random random = new Random(7);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1.2.3         | 2.0.1       | 2.0.1
            ^1.2          | 1.5.7       | ^1.5
            1             | 1.5.7       | 1
            0.3           | 0.4.2       | 0.4
            ~1.2.3        | 1.3.0       | ~1.3.0
            = 1.2.3       | 1.3.0+lib   | = 1.3.0
            1.*           | 2.1.0       | 2.*
            1.2.x         | 1.3.4       | 1.3.x
            *             | 9.0.0       | *
            >1.0          | 1.5.0       | >1.0
            >=1.2, <2     | 1.5.7       | >=1.5, <2
            >=1.2, <2     | 2.0.0       |
            1.2, <=1.4    | 1.5.0       |
            1.0.0-rc.1    | 1.0.0-rc.2  | 1.0.0-rc.2
            1.0.0-rc.1    | 1.0.0       | 1.0.0
            """)
    void aRequirementKeepsItsOperatorPrecisionAndCeiling(String from, String version, String to) {
        PackageRelease release = PackageRelease.of(cargo.version(version).orElseThrow(), null);
        assertThat(CargoRequirement.parse(from).orElseThrow().raisedTo(release)).isEqualTo(Optional.ofNullable(to));
    }

    @Test
    void anEditChangesNothingButTheValueAndItsReverseGivesBackEveryByte() {
        for (int round = 0; round < 300; round++) {
            String quote = pick("\"", "'", "\"\"\"", "'''");
            String value = quote + "@" + quote;
            String equals = pick("=", " = ", "\t=\t");
            String section = pick(
                    "dependencies",
                    "dev-dependencies",
                    "workspace.dependencies",
                    "target.\"cfg(unix)\".build-dependencies");
            String template = (pick("", "\uFEFF")
                            + "# serde = \"1.0\" \uD83E\uDD80\n[package]\nname = 'serde'\nversion = '1.0'\n"
                            + pick(
                                    "[" + section + "]\nother = '1.0'\n" + pick("serde", "\"serde\"", "\tserde.version")
                                            + equals + value,
                                    "[" + section + "]\nserde = { features = ['1.0', '\uD83E\uDD80'], version" + equals
                                            + value + " }",
                                    "[" + section + ".serde]\npackage = 'real'\nversion" + equals + value)
                            + pick("", "\n", " # 1.0\n", "\n[build-dependencies]\nserde = '1.0'\n"))
                    .replace("\n", pick("\n", "\r\n"));
            TextFile file = TextFile.of("Cargo.toml", template.replace("@", "1.0"));
            Step.SetDependency step =
                    Step.SetDependency.of("Cargo.toml", section, "serde", "1.0", pick("2", "^1.10.3", ">=1, <3"), null);

            TextFile edited = file.withText(cargo.edit(file, step).orElseThrow());

            assertThat(new String(edited.bytes(), StandardCharsets.UTF_8)).isEqualTo(template.replace("@", step.to()));
            assertThat(edited.withText(cargo.edit(edited, step.reversed()).orElseThrow())
                            .bytes())
                    .isEqualTo(file.bytes());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plain | 1 | 2", git = "elsewhere
            plain | 1 | latest
            plain | 3 | 4
            plain | 1 | 2
            local | 1 | 2
            other | 1 | 2
            """)
    void aStepThatIsNoReversibleMoveOfARegistryVersionDoesNotFit(String name, String from, String to) {
        TextFile file = TextFile.of(
                "Cargo.toml",
                "[dependencies]\nplain = '1'\nlocal = { path = 'x', version = '1' }\n[dev-dependencies]\nplain = '2'\n");
        assertThat(cargo.edit(file, Step.SetDependency.of("Cargo.toml", null, name, from, to, null)))
                .isEmpty();
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
