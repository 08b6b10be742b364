package dev.versionx.ecosystem.cargo;

import dev.versionx.version.SemVer;
import java.math.BigInteger;

/** Semver-compatible lines, such as 1.x, 0.2.x and 0.0.3. A lockfile holds at most one version of a crate from each. */
final class CompatibleVersionLines {
    private CompatibleVersionLines() {}

    /** The lowest release of this version's line. */
    static SemVer first(SemVer version) {
        return plus(version, BigInteger.ZERO);
    }

    /** The lowest release of the line after this version's. */
    static SemVer next(SemVer version) {
        return plus(version, BigInteger.ONE);
    }

    private static SemVer plus(SemVer version, BigInteger lines) {
        if (version.major().signum() > 0) {
            return SemVer.ofNumbers(version.major().add(lines).toString(), null, null);
        }
        return version.minor().signum() > 0
                ? SemVer.ofNumbers("0", version.minor().add(lines).toString(), null)
                : SemVer.ofNumbers("0", "0", version.patch().add(lines).toString());
    }
}
