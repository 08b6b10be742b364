package dev.versionx.update;

import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack;
import dev.versionx.version.PackageRelease;
import dev.versionx.version.Version;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one requirement.
 *
 * @param latest the newest stable version that is not withdrawn
 * @param holds the newest version that was passed over for each reason
 */
record VersionChoice(@Nullable Taken taken, @Nullable Version latest, List<Hold> holds) {
    static final VersionChoice NOTHING = new VersionChoice(null, null, List.of());

    /** {@code requirement} is the text afterwards, which may be the same. */
    record Taken(Version from, PackageRelease release, String requirement) {
        Version to() {
            return release.version();
        }

        @Nullable
        Bump bump() {
            return to().isAfter(from) ? from.bumpTo(to()) : from.isAfter(to()) ? to().bumpTo(from) : null;
        }
    }

    record Hold(@Nullable Version version, HeldBack.Reason reason, String detail) {}

    static VersionChoice notLookedFor(HeldBack.Reason reason, String detail) {
        return new VersionChoice(null, null, List.of(new Hold(null, reason, detail)));
    }

    /** This choice, with what it took held back after all. */
    VersionChoice heldFor(HeldBack.Reason reason, String detail) {
        return taken == null
                ? this
                : new VersionChoice(
                        null,
                        latest,
                        Stream.concat(holds.stream(), Stream.of(new Hold(taken.to(), reason, detail)))
                                .toList());
    }
}
