package dev.versionx.ecosystem.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonEditTest {
    private final PythonEcosystem python = new PythonEcosystem();
    private final Random random = new Random(508);

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ==1.2.3      ; 2.0         ; ==2.0
            >=1.2        ; 1.5.7       ; >=1.5
            >=1.2, <2    ; 1.5.7       ; >=1.5, <2
            >=1.2, <2    ; 2.0.0       ;
            >=1,!=1.5.7  ; 1.5.7       ;
            ~=1.2.3      ; 1.5         ; ~=1.5.0
            ==1.2.*      ; 1.5.7       ; ==1.5.*
            >1.0         ; 1.5.7       ; >1.0
            ==1.0        ; 1.1+cpu     ; ==1.1
            >=2.0rc1     ; 2.0rc2      ; >=2.0rc2
            ^0.3         ; 0.4.2       ; ^0.4
            1.2.3        ; 1.2.3.post1 ; 1.2.3.post1
            *            ; 9           ; *
            ^1.2 || ^2.0 ; 2.5         ; ^1.2 || ^2.0
            ^1.2 || ^2.0 ; 3.1         ; ^1.2 || ^2.0 || ^3.1
            """)
    void aRequirementKeepsItsOperatorPrecisionAndCeiling(String from, String version, String to) {
        assertThat(VersionSpecifier.parse(from, VersionSpecifier.Syntax.POETRY)
                        .orElseThrow()
                        .raisedTo(PythonVersion.of(version)))
                .isEqualTo(Optional.ofNullable(to));
    }

    @Test
    void anEditChangesNothingButTheValueAndItsReverseGivesBackEveryByte() {
        for (int round = 0; round < 600; round++) {
            boolean toml = random.nextBoolean();
            String name = toml ? "pyproject.toml" : "requirements.txt";
            String template = (pick("", "\uFEFF") + "# my-pkg>=1.0 \uD83D\uDC0D\n"
                            + (toml ? pyproject() : requirements()) + pick("", "\n", " # >=1.0\n"))
                    .replace("\n", pick("\n", "\r\n"));
            TextFile file = TextFile.of(name, template.replace("@", ">=1.0"));
            Step.SetDependency step =
                    Step.SetDependency.of(name, null, "my-pkg", ">=1.0", pick("==2", "~=1.10.3", ">=1, <3"), null);

            TextFile edited = file.withText(python.edit(file, step).orElseThrow(() -> new AssertionError(template)));

            assertThat(new String(edited.bytes(), StandardCharsets.UTF_8)).isEqualTo(template.replace("@", step.to()));
            assertThat(edited.withText(python.edit(edited, step.reversed()).orElseThrow())
                            .bytes())
                    .isEqualTo(file.bytes());
        }
    }

    private String requirement() {
        return pick("my-pkg", "My_Pkg", "my.pkg") + pick("", "[a, b]", " [a]") + pick("@", " @", " (@)", "\t@");
    }

    private String pyproject() {
        String quote = pick("\"", "'", "\"\"\"", "'''");
        String item = quote
                + requirement()
                + pick("", quote.contains("'") ? "; python_version>=\"1.0\" " : " ; python_version>='1.0'")
                + quote;
        String list =
                pick("['other>=1.0', " + item + "]", "[\n\t" + item + ", # \uD83D\uDC0D\n  'my-pkg-two>=1.0',\n]");
        String value = quote + "@" + quote;
        return pick(
                "[project]\ndescription = 'my-pkg>=1.0'\ndependencies = " + list,
                "[project.optional-dependencies]\n\"a.b\"\t=" + list,
                "[build-system]\nrequires = ['my-pkg>=1.0']\n[dependency-groups]\ndev = " + list,
                "[tool.poetry.dependencies]\npython = '>=1.0'\nMy_Pkg = " + value,
                "[tool.poetry.group.x.dependencies]\n\"my.pkg\" = [{ python = '>=1.0', version = " + value + " }]");
    }

    private String requirements() {
        return pick("", "--pre\n", "# old Mac\rother\r", "other>=1.0 \\\n  --hash=sha256:00\n", "-e .\n\n")
                + pick("", "  ")
                + requirement()
                + pick("", " ; python_version>='1.0'")
                + pick("", " --hash=sha256:00", " \\\n    --hash sha256:00");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ">=2 --hash=sha256:00",
                ">=2\nother",
                "@ file:///x",
                ">=2; os_name=='a'",
                "x>=2",
                "[all]>=2",
                ">=2', 'other",
                ">=2 # x",
                "latest"
            })
    void aStepCannotBringInMoreThanASpecifier(String to) {
        Map.of("requirements.txt", "a>=1\n", "pyproject.toml", "[project]\ndependencies = ['a>=1']\n")
                .forEach((name, text) -> assertThat(python.edit(
                                TextFile.of(name, text), Step.SetDependency.of(name, null, "a", ">=1", to, null)))
                        .isEmpty());
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
