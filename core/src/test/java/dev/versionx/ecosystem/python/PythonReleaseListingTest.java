package dev.versionx.ecosystem.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.http.Http;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.PackageIndex;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import dev.versionx.version.VersionConstraint;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PythonReleaseListingTest {
    @AutoClose
    private final PackageIndex index = new PackageIndex();

    private Sandbox sandbox;

    @BeforeEach
    void start(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
    }

    /** As this line of a requirements file sees its package. */
    private ReleaseListing listing(String line, RequiresPython pythons) {
        IndexSettings indexes = new IndexSettings() {
            @Override
            public List<List<ConfiguredIndex>> searchOrder(String tiedTo) {
                return List.of(List.of(ConfiguredIndex.at(index.url())));
            }

            @Override
            public Optional<Instant> cutOff() {
                return Optional.empty();
            }
        };
        return new PythonRegistry(new Http(), indexes, unused -> pythons, unused -> Optional.empty())
                .list(sandbox.context(), declaration(line).dependency(null, null));
    }

    private static DeclaredRequirement declaration(String line) {
        return new RequirementsFile(TextFile.of("requirements.txt", line))
                .declarations()
                .get(0);
    }

    private static RequiresPython onPath(String version) {
        return RequiresPython.exactly(PythonVersion.of(version), "Python " + version + " is assumed", true);
    }

    private static List<String> constraints(ReleaseListing listing) {
        return listing.constraints(PythonVersion.of("1.0")).stream()
                .map(one -> one.packageName() + " " + one.range())
                .toList();
    }

    @Test
    void constraintsFollowTheExtrasInUseAndTheMarkersThatCanHold() {
        index.publish(
                        "lib",
                        "1.0",
                        "Core_Part (<3,>=2)",
                        "numpy>=1.22; python_version < '3.12'",
                        "numpy>=1.26; '3.12' <= python_version",
                        "future>=9; python_version >= '3.13'",
                        "past; python_version in '2.6 2.7'",
                        "colour>=1; sys_platform == 'win32'",
                        "lib[fast]; extra == 'all'",
                        "speed>=4; (os_name == 'posix' or os_name == 'nt') and extra == 'Fast'",
                        "docs>=1; extra == 'docs'")
                .put("requires-python", ">=3.9");
        RequiresPython pythons = new RequiresPython(List.of(RequiresPython.range(">=3.9")), false);
        ReleaseListing listing = listing("lib[all]==1.0; sys_platform == 'linux'", pythons);

        assertThat(constraints(listing)).containsExactly("core-part >=2,<3", "numpy >=1.22 or >=1.26", "speed >=4");
        assertThat(constraints(listing("lib==1.0", onPath("3.13"))))
                .containsExactly("colour >=1", "core-part >=2,<3", "future >=9", "numpy >=1.26");
        assertThat(listing.constraintOn(PythonVersion.of("1.0"), "docs"))
                .map(VersionConstraint::range)
                .contains(">=1");
        assertThat(listing.runtime(PythonVersion.of("1.0")).orElseThrow().allows())
                .accepts("3", "3.9", "3.11.4")
                .rejects("3.8", "2");
    }

    @Test
    void withoutAMetadataFileOnlyPartsOfTheWheelAreFetchedAndOnlyOnce() {
        byte[] noise = new byte[1 << 20];
        new Random(1).nextBytes(noise);
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put(
                "lib-1.0.dist-info/METADATA",
                "Name: lib\nRequires-Dist: inner<2\nProject-URL: Issues, https://github.com/A/B/issues\nHome-page: https://github.com/A/B.git\n");
        texts.put("noise", HexFormat.of().formatHex(noise));
        byte[] wheel = new Archive().texts(texts).zip();
        index.publish("lib", "1.0").put("core-metadata", false).put("size", wheel.length);
        AtomicInteger sent = new AtomicInteger();
        index.server().handle("/files/lib-1.0-py3-none-any.whl", exchange -> {
            String[] range = exchange.getRequestHeaders().getFirst("Range").split("[=-]", -1);
            byte[] part = Arrays.copyOfRange(wheel, Integer.parseInt(range[1]), Integer.parseInt(range[2]) + 1);
            sent.addAndGet(part.length);
            exchange.getResponseHeaders()
                    .set("Content-Range", "bytes " + range[1] + "-" + range[2] + "/" + wheel.length);
            Loopback.reply(exchange, 206, part);
        });

        assertThat(constraints(listing("lib==1.0", RequiresPython.NONE))).containsExactly("inner <2");
        assertThat(sent.getAndSet(0)).isBetween(1, wheel.length * 2 / 3);
        assertThat(listing("lib==1.0", RequiresPython.NONE).repository(PythonVersion.of("1.0")))
                .contains("github.com/a/b");
        assertThat(sent).hasValue(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            lib==1.0                                                       | 3.11 | 1.0 1.1 1.2
            lib==1.0; python_version == '3.7'                              | 3.11 | 1.0 1.1
            lib==1.0; python_version < '3.8'                               | 3.11 | 1.0 1.1
            lib==1.0; python_version == '3.7' or python_version == '3.8'   | 3.11 | 1.0 1.1
            lib==1.0; python_version >= '3.7'                              | 3.11 | 1.0 1.1
            lib==1.0; python_version >= '3'                                | 3.11 | 1.0 1.1 1.2
            lib==1.0; python_version >= '3.12'                             | 3.11 | 1.0 1.1 1.2 6.0 6.0.1
            lib==6.0                                                       | 3.11 | 1.0 1.1 1.2 6.0 6.0.1
            """)
    void aLineIsJudgedByItsOwnMarkerAndByWhatItsVersionAlreadyNeeds(String line, String python, String suitable) {
        Map.of("1.0", "3.6", "1.1", "3.7", "1.2", "3.8", "6.0", "3.12", "6.0.1", "3.12", "7.0", "3.13")
                .forEach((version, needs) -> index.publish("lib", version).put("requires-python", ">=" + needs));
        ReleaseListing listing = listing(line, onPath(python));

        assertThat(listing.versions().stream()
                        .filter(version -> listing.release(version).unsuitable() == null)
                        .map(Version::toString))
                .containsExactlyElementsOf(PythonSettings.words(suitable));
        assertThat(listing.release(PythonVersion.of("7.0")).unsuitable())
                .matches("needs Python >=3.13, and (Python 3.11 is assumed|its marker is for Python 3.\\d+)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            python_version < '3.8'  | python_version >= '3.8'      | false
            python_version <= '3.8' | python_full_version > '3.8.2' | true
            sys_platform == 'win32' | platform_system == 'Linux'   | false
            os_name == 'posix'      | 'linux' in sys_platform      | true
            platform_release > '5'  | nonsense (                   | true
            """)
    void twoLinesMeetWhereBothMarkersCanHold(String one, String other, boolean meet) {
        assertThat(declaration("a; " + one).canMeet(declaration("b; " + other))).isEqualTo(meet);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            project; >=1.2,<2     ; 2.4.1; >=1.2,<3     ;        ;
            project; >=1.2, <1.5.0; 2.4.1; >=1.2, <2.5.0;        ;
            project; ~=1.2        ; 2.4.1; >=1.2,<3     ; ==2.4.1; ~=2.4
            project; == 1.2.*     ; 1.5.7; >=1.2,<1.6   ; ==1.5.7; == 1.5.*
            project; <=1.2        ; 1.5.7; <=1.5.7      ;        ;
            project; ==1.2        ; 1.5.7; ==1.5.7      ; ==1.5.7; ==1.5.7
            project; >=1,!=1.5.7  ; 1.5.7;              ;        ;
            project; >=1.0        ; 1.5.7; >=1.0        ; ==1.5.7; >=1.0
            project; >=2.1,<3     ; 1.5.7;              ; ==1.5.7; >=1.5,<3
            poetry ; ^1.2         ; 2.4.1; ^1.2 || ^2.4 ; 2.4.1  ; ^2.4
            poetry ; ^2.1.0       ; 1.5.7; ^2.1.0 || ^1.5.7; 1.5.7; ^1.5.7
            """)
    void aRequirementIsWidenedPinnedAndLoweredInItsOwnSyntax(
            String table, String text, String version, String widened, String pinned, String lowered) {
        String manifest = table.equals("poetry")
                ? "[tool.poetry.dependencies]\na = '" + text + "'"
                : "[project]\ndependencies = ['a" + text + "']";
        DeclaredRequirement declaration = new Pyproject(TextFile.of("pyproject.toml", manifest))
                .declarations()
                .get(0);
        PackageRelease release = PackageRelease.of(PythonVersion.of(version), null);

        assertThat(declaration.widenedTo(release)).isEqualTo(Optional.ofNullable(widened));
        assertThat(declaration.pinnedTo(release)).isEqualTo(Optional.ofNullable(pinned));
        assertThat(declaration.loweredTo(release)).isEqualTo(Optional.ofNullable(lowered));
    }
}
