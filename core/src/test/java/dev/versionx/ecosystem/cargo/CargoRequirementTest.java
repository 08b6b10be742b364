package dev.versionx.ecosystem.cargo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.version.PackageRelease;
import dev.versionx.version.SemVer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CargoRequirementTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            widen | 1.2       | 2.1.0       | >=1.2, <3
            widen | ^0.2.1    | 0.4.3       | >=0.2.1, <0.5
            widen | ~1.2.3    | 1.5.7       | >=1.2.3, <1.6
            widen | 1.2.*     | 1.5.7       | >=1.2, <1.6
            widen | =1.2.3    | 1.5.7+lib   | >=1.2.3, <=1.5.7
            widen | >1.2, <2  | 2.1.0       | >1.2, <3
            widen | 1         | 2.0.0-rc.1  | >=1, <=2.0.0-rc.1
            widen | 2.3       | 1.9.0       | >=1.9.0, <3
            pin   | 1.2       | 1.5.7+lib   | =1.5.7
            lower | 2.3       | 1.9.4       | 1.9
            lower | =1.2.3    | 1.2.1       | =1.2.1
            lower | >=1.5, <3 | 1.2.0       | >=1.2, <3
            lower | *         | 1.2.0       | *
            lower | >1.5      | 1.2.0       | refused
            """)
    void aRequirementIsWidenedPinnedOrLowered(String how, String from, String version, String to) {
        CargoRequirement requirement = CargoRequirement.parse(from).orElseThrow();
        PackageRelease release = PackageRelease.of(SemVer.parse(version).orElseThrow(), null);

        assertThat((switch (how) {
                            case "widen" -> requirement.widenedTo(release);
                            case "pin" -> requirement.pinnedTo(release);
                            default -> requirement.loweredTo(release);
                        })
                        .orElse("refused"))
                .isEqualTo(to);
    }
}
