package dev.versionx.ecosystem.npm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NpmEditTest {
    private final NpmEcosystem ecosystem = new NpmEcosystem();
    private final Ranges ranges = new Ranges(20261221);

    private Optional<TextFile> edit(TextFile file, String section, String from, String to) {
        return ecosystem
                .edit(file, Step.SetDependency.of(file.name(), section, "lib", from, to, null))
                .map(file::withText);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        1.2.3           ; 2.0.1      ; 2.0.1
        ^1.2            ; 1.5.7      ; ^1.5
        ~1.2.3          ; 1.3.0      ; ~1.3.0
        1.x             ; 2.1.0      ; 2.x
        *               ; 9.0.0      ; *
        >= 1.2.0 <2     ; 1.5.7      ; >= 1.5.7 <2
        >=1.2 <2        ; 2.0.0      ;
        1.0.0 - 1.4.0   ; 1.3.0      ; 1.3.0 - 1.4.0
        ^1.0.0 || ^2.0.0; 2.1.0      ; ^1.0.0 || ^2.0.0
        ^1 || ^2        ; 3.1.0      ; ^1 || ^2 || ^3
        ^1.0.0-rc.1     ; 1.0.0-rc.2 ; ^1.0.0-rc.2
        npm:@s/a@^1.0.0 ; 2.0.0      ; npm:@s/a@^2.0.0
        """)
    void aRangeKeepsItsOperatorPrecisionAndCeiling(String from, String version, String to) {
        PackageRelease release = PackageRelease.of(ecosystem.version(version).orElseThrow(), null);

        assertThat(NpmRequirement.parse("lib", from).orElseThrow().raisedTo(release))
                .isEqualTo(Optional.ofNullable(to));
    }

    @Test
    void anEditOfPackageJsonChangesNothingButTheValue() {
        for (int round = 0; round < 400; round++) {
            String section = ranges.pick(PackageJson.SECTIONS.toArray(String[]::new));
            String gap = ranges.pick("", " ", "\n\t", "\n    ");
            assertOnlyTheValueChanges(
                    "package.json",
                    section,
                    String.join(
                            gap,
                            "{",
                            "\"about\": \"\uD83D\uDCE6 \\\"lib\\\": \\u00e9\",",
                            "\"overrides\": {\"lib\": \"OLD\"},",
                            "\"files\": [1.0, \"a\"],",
                            '"' + section + "\":",
                            "{",
                            "\"lib2\": \"OLD\",",
                            ranges.pick("\"lib\"", "\"l\\u0069b\""),
                            ":",
                            "\"VALUE\"",
                            "}",
                            "}"));
        }
    }

    @Test
    void anEditOfACatalogChangesNothingButTheValue() {
        for (int round = 0; round < 400; round++) {
            String value = ranges.pick("'VALUE'", "\"VALUE\"");
            boolean named = round % 2 == 0;
            assertOnlyTheValueChanges(
                    ranges.pick(Pnpm.WORKSPACE, YarnBerry.SETTINGS),
                    named ? "catalogs.x" : "catalog",
                    ranges.pick("", "---\n") + "# " + "\uD83D\uDCE6".repeat(round * 3)
                            + " lib: OLD\noverrides: {lib: 'OLD'}\n" + (named ? "catalogs:\n  x:" : "catalog:")
                            + ranges.pick(
                                    " {lib2: 'OLD', lib: " + value + "}",
                                    "\n    lib2: 'OLD'\n\n    'lib':   " + value + " # OLD"));
        }
    }

    private void assertOnlyTheValueChanges(String name, String section, String layout) {
        String alias = ranges.pick("", "npm:@s/a@");
        String from = alias + ranges.range();
        String to = alias + ranges.range();
        String template = (ranges.pick("", "\uFEFF") + layout + ranges.pick("", "\n"))
                .replace("\n", ranges.pick("\n", "\r\n"))
                .replace("OLD", from);
        Charset charset = template.startsWith("\uFEFF")
                ? Charset.forName(ranges.pick("UTF-8", "UTF-16LE"))
                : StandardCharsets.UTF_8;
        TextFile before = TextFile.decode(name, template.replace("VALUE", from).getBytes(charset));

        TextFile after = edit(before, section, from, to)
                .orElseThrow(() -> new AssertionError(from + " to " + to + " in " + template));

        assertThat(after.bytes())
                .as(template)
                .isEqualTo(template.replace("VALUE", to).getBytes(charset));
        assertThat(edit(after, section, to, from).orElseThrow().bytes()).isEqualTo(before.bytes());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "github:a/b",
                "file:../a",
                "npm:other@1",
                "latest",
                "1\", \"x\": \"1",
                "https://example.invalid/a.tgz"
            })
    void aStepCannotSetAnythingButARangeOfTheSamePackage(String to) {
        assertThat(edit(TextFile.of("package.json", "{\"dependencies\": {\"lib\": \"1\"}}"), "dependencies", "1", to))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"^1.0.0, *", "^1.0.0, >=2", "&shared ^1.0.0, ^2.0.0"})
    void aYamlValueThatWouldChangeItsMeaningIsNotEdited(String written, String to) {
        assertThat(edit(TextFile.of(Pnpm.WORKSPACE, "catalog:\n  lib: " + written + "\n"), "catalog", "^1.0.0", to))
                .isEmpty();
    }
}
