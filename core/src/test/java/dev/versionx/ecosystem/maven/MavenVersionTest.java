package dev.versionx.ecosystem.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.plan.Bump;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.artifact.versioning.DefaultArtifactVersion;
import org.apache.maven.artifact.versioning.InvalidVersionSpecificationException;
import org.apache.maven.artifact.versioning.VersionRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MavenVersionTest {
    private static final List<String> QUALIFIERS = List.of(
            "", "", "", "-alpha-1", "-beta2", "-M3", "-RC1", "-rc2", "-SNAPSHOT", "-sp1", "-jre", "-android", "-1");

    private static MavenVersion version(String text) {
        return MavenVersion.parse(text).orElseThrow();
    }

    private static String any(Random random) {
        return random.ints(1 + random.nextInt(3), 0, 4)
                        .mapToObj(number -> String.valueOf(number * number * number))
                        .collect(Collectors.joining(".", "1.", ""))
                + QUALIFIERS.get(random.nextInt(QUALIFIERS.size()));
    }

    @Test
    void orderAndEqualityAreThoseOfMavenArtifact() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            String a = any(random);
            String b = any(random);
            int expected = Integer.signum(new DefaultArtifactVersion(a).compareTo(new DefaultArtifactVersion(b)));
            assertThat(Integer.signum(version(a).compareTo(version(b))))
                    .as("%s against %s", a, b)
                    .isEqualTo(expected);
            assertThat(new HashSet<>(List.of(version(a), version(b)))).hasSize(expected == 0 ? 1 : 2);
        }
    }

    @Test
    void aRangeInMavensOrGradlesNotationAllowsWhatMavenArtifactDoes() throws InvalidVersionSpecificationException {
        Random random = new Random(2);
        for (int i = 0; i < 3000; i++) {
            List<MavenVersion> ends = Stream.of(any(random), any(random))
                    .map(MavenVersionTest::version)
                    .sorted()
                    .toList();
            if (ends.get(0).equals(ends.get(1))) {
                continue;
            }
            MavenVersion low = ends.get(0);
            MavenVersion high = ends.get(1);
            List<String> ranges = List.of(
                    "[" + low + "]",
                    "(," + low + "),(" + high + ",)",
                    List.of("(", "(" + low, "[" + low).get(random.nextInt(3)) + ","
                            + List.of(")", " " + high + ")", high + "]").get(random.nextInt(3)));
            String candidate = random.nextBoolean()
                    ? any(random)
                    : ends.get(random.nextInt(2)).toString();
            for (String range : ranges) {
                boolean expected = VersionRange.createFromVersionSpec(range)
                        .containsVersion(new DefaultArtifactVersion(candidate));
                for (String text :
                        List.of(range, range.replaceFirst("^\\(", "]").replaceFirst("\\)$", "["))) {
                    assertThat(MavenExactRequirement.orRange(text)
                                    .map(requirement -> requirement.allows(version(candidate))))
                            .as("%s in %s", candidate, text)
                            .isEqualTo(
                                    text.equals("[" + low + "]") && low.isSnapshot()
                                            ? Optional.empty()
                                            : Optional.of(expected));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.0-alpha-1",
                "2.0.0.Beta3",
                "6.0.0-M1",
                "1.0M2",
                "3.0-RC1",
                "5.0.0.CR2",
                "1.0-SNAPSHOT",
                "21-ea+5",
                "2.4.0-b180830.0359",
                "2.0a1",
                "12.1.0.jre11-preview",
                "2.0.0-dev-123",
                "2.9.0.pr3",
                "6.0.0.202111291000-m1",
                "1.0-20150201.131010-1",
                "1.0-20050927.133100",
                "2.4-M1-groovy-4.0"
            })
    void prereleasesAreRecognised(String text) {
        assertThat(version(text).isPrerelease()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.0",
                "4.1.100.Final",
                "5.3.RELEASE",
                "33.0-jre",
                "9.4.53.v20231009",
                "7.8.1.202611041320-r",
                "1.1.4c",
                "1.0.2a",
                "1371.vb_7a_b1c2d3e4f5",
                "1.2-3fa1b2c",
                "1.0-jakarta",
                "2.0-release",
                "Hoxton.SR12"
            })
    void releasesAreNotTakenForPrereleases(String text) {
        assertThat(version(text).isPrerelease()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "31.0-jre, 33.0-jre, true",
        "31.0-jre, 33.0-android, false",
        "31.0-android, 33.0-jre, false",
        "20.0, 33.0-jre, true",
        "20.0, 33.0-android, false",
        "12.2.0.jre8, 12.4.0.jre11, false",
        "12.2.0.jre11, 12.4.0.jre11, true",
        "1.14.0, 1.17.0-jdk5, false",
        "2.3-groovy-3.0, 2.4-groovy-4.0, false",
        "2.4-M1-groovy-4.0, 2.4-groovy-4.0, true",
        "5.2.9.RELEASE, 5.3.0, true",
        "9.4.53.v20231009, 10.0.0, true",
        "1.0-RC1, 1.0, true",
        "1.1, 99.0-does-not-exist, false",
        "1300.v03d9750f35ea, 1371.vb_7a_b1c2d3e4f5, true",
        "2.11.0, 20030203.000550, false",
        "3.2, 20040616, false",
        "20230227, 20240303, true",
        "3.1.0, 2023.0.1, true"
    })
    void anUpdateKeepsItsVariantAndIsNoRelic(String current, String candidate, boolean continues) {
        assertThat(version(candidate).continues(version(current))).isEqualTo(continues);
    }

    @ParameterizedTest
    @CsvSource({
        "1.2.3, 1.2.4, PATCH",
        "1, 1.0.1, PATCH",
        "1.2-jre, 1.3-jre, MINOR",
        "1.9, 2.0, MAJOR",
        "0.1.0, 0.2.0, MAJOR"
    })
    void theFirstTwoNumbersSayHowFarAMoveIs(String from, String to, Bump bump) {
        assertThat(version(from).bumpTo(version(to))).isEqualTo(bump);
    }
}
